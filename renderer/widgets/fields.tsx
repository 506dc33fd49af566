import { ChevronDown } from 'lucide-react';
import { useId, type ComponentProps, type ReactNode } from 'react';

interface FieldProps {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  hint?: ReactNode;
  error?: string;
  value: string;
  onChange(value: string): void;
}

type Native<Tag extends 'input' | 'select'> = Omit<ComponentProps<Tag>, 'value' | 'onChange'>;

function Field({
  id,
  label,
  hideLabel,
  hint,
  error,
  children,
}: Omit<FieldProps, 'value' | 'onChange'> & { id: string; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? 'visually-hidden' : undefined}>
        {label}
      </label>
      {children}
      {error ? (
        <p role="alert" className="field-note text-error">
          {error}
        </p>
      ) : (
        hint && <p className="field-note muted">{hint}</p>
      )}
    </div>
  );
}

export function TextField({
  label,
  hideLabel,
  hint,
  error,
  onChange,
  className = '',
  ...rest
}: FieldProps & Native<'input'>): ReactNode {
  const id = useId();
  return (
    <Field {...{ id, label, hideLabel, hint, error }}>
      <input
        id={id}
        className={`input ${className}`}
        spellCheck={false}
        autoComplete="off"
        aria-invalid={Boolean(error)}
        onChange={(event) => onChange(event.target.value)}
        {...rest}
      />
    </Field>
  );
}

export interface SelectOption {
  value: string;
  label: string;
}

export function Select({
  label,
  hideLabel,
  hint,
  error,
  onChange,
  options,
  ...rest
}: FieldProps & Native<'select'> & { options: SelectOption[] }): ReactNode {
  const id = useId();
  return (
    <Field {...{ id, label, hideLabel, hint, error }}>
      <div className="select">
        <select id={id} className="input" onChange={(event) => onChange(event.target.value)} {...rest}>
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
        <ChevronDown size={14} />
      </div>
    </Field>
  );
}

interface CheckboxProps {
  label: ReactNode;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Checkbox({ label, checked, onChange }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
