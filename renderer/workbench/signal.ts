/** One kind of event, with any number of listeners. */
export class Signal<Payload = void> {
  private readonly listeners = new Set<(payload: Payload) => void>();

  /** Returns the function that stops listening. */
  readonly listen = (listener: (payload: Payload) => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  emit(payload: Payload): void {
    for (const listener of [...this.listeners]) listener(payload);
  }
}
