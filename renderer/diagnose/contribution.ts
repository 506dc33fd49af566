import type { Contribution } from '../api';
import './diagnose.css';
import { followDiagnoses, showDiagnosis, useDiagnoses } from './diagnoses';
import { DiagnosisBanner } from './diagnosis-banner';

export default {
  activate: followDiagnoses,
  consoleBanners: [DiagnosisBanner],
  commands: [
    {
      id: 'diagnose.show',
      title: 'Show What Went Wrong',
      menu: { name: 'Run', group: 80 },
      enabled: () => useDiagnoses.getState().all.length > 0,
      run: showDiagnosis,
    },
  ],
} satisfies Contribution;
