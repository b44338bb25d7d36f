import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { notifyError } from '../state/notices.js';

/** Runs what a control does, and shows it if that fails. */
export function act(action: () => unknown): void {
  (async () => action())().catch(notifyError);
}

interface ButtonProps {
  readonly label: string;
  readonly icon?: LucideIcon;
  /** With an icon, the label shows only if this is set. */
  readonly showsLabel?: boolean;
  readonly shortcut?: string;
  readonly class?: string;
  readonly disabled?: boolean;
  onClick(): unknown;
}

export function Button({
  label,
  icon: Icon,
  showsLabel = !Icon,
  shortcut,
  onClick,
  ...rest
}: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      {...rest}
      class={`button ${showsLabel ? '' : 'square'} ${rest.class ?? ''}`}
      aria-label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      onClick={() => act(onClick)}
    >
      {Icon && <Icon size={16} />}
      {showsLabel && <span>{label}</span>}
    </button>
  );
}

interface ChoiceProps<T> {
  readonly label: string;
  readonly value: T;
  readonly options: readonly (readonly [value: T, label: string])[];
  readonly disabled?: boolean;
  onChange(value: T): unknown;
}

export function Select<T>({ label, value, options, onChange, disabled }: ChoiceProps<T>): JSX.Element {
  const id = useId();
  return (
    <div class="row">
      <label for={id}>{label}</label>
      <select
        id={id}
        disabled={disabled}
        value={options.findIndex(([option]) => option === value)}
        onChange={({ currentTarget }) => act(() => onChange(options[currentTarget.selectedIndex][0]))}
      >
        {options.map(([, text], index) => (
          <option value={index}>{text}</option>
        ))}
      </select>
    </div>
  );
}

/** A choice among a few, all in sight. */
export function Segments<T>({ label, value, options, onChange, disabled }: ChoiceProps<T>): JSX.Element {
  const name = useId();
  return (
    <Row label={label} role="radiogroup">
      <div class="segments">
        {options.map(([option, text]) => (
          <label>
            <input
              type="radio"
              name={name}
              checked={option === value}
              disabled={disabled}
              onChange={() => act(() => onChange(option))}
            />
            {text}
          </label>
        ))}
      </div>
    </Row>
  );
}

export function Row({
  label,
  role = 'group',
  children,
}: {
  label: string;
  role?: 'group' | 'radiogroup';
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="row" role={role} aria-label={label}>
      <span aria-hidden="true">{label}</span>
      <div class="inline">{children}</div>
    </div>
  );
}

interface ToggleProps {
  readonly label: string;
  readonly isOn: boolean;
  readonly disabled?: boolean;
  onChange(isOn: boolean): unknown;
}

export function Toggle({ label, isOn, disabled, onChange }: ToggleProps): JSX.Element {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        role="switch"
        checked={isOn}
        disabled={disabled}
        onChange={() => act(() => onChange(!isOn))}
      />
      {label}
    </label>
  );
}

interface NumberProps {
  readonly label: string;
  readonly value: number;
  readonly disabled?: boolean;
  onChange(value: number): unknown;
}

/** It takes a point for decimals in every locale, like a case file. */
export function NumberInput({ label, value, disabled, onChange }: NumberProps): JSX.Element {
  const commit = async (input: HTMLInputElement): Promise<void> => {
    const { value: text } = input;
    const number = text.trim() === '' ? NaN : Number(text.replace('−', '-'));
    input.value = `${value}`;
    if (!Number.isFinite(number)) throw new Error(`${label}: "${text}" is no number. Write it like 0.5 or 2e-3.`);
    await onChange(number);
  };
  return (
    <input
      key={value}
      class="number"
      aria-label={label}
      defaultValue={`${value}`}
      disabled={disabled}
      onChange={({ currentTarget }) => act(() => commit(currentTarget))}
    />
  );
}

export function Section({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ComponentChildren;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <section>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}
