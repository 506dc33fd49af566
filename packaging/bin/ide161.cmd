@echo off
rem The command line of an installed app on Windows. Add this folder to PATH.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\IDE161.exe" "%~dp0..\app.asar\out\main\cli.js" %*
exit /b %errorlevel%
