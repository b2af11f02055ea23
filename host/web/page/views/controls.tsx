// Small parts that several views use.
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

const ICONS = {
  close: "M5 5l10 10M15 5L5 15",
  down: "M5.5 8l4.5 4.5L14.5 8",
  check: "M4.5 10.5l3.5 3.5 7.5-8",
  warning: "M10 3l7.5 13.5h-15zM10 8.5v3.5M10 14.2v.1",
  sun: "M10 6.5a3.5 3.5 0 100 7 3.5 3.5 0 000-7zM10 2v1.5M10 16.5V18M2 10h1.5M16.5 10H18M4.3 4.3l1.1 1.1M14.6 14.6l1.1 1.1M4.3 15.7l1.1-1.1M14.6 5.4l1.1-1.1",
  moon: "M16.5 12A7 7 0 018 3.5 7 7 0 1016.5 12z",
  chart: "M6 3v3M6 14v3M4 6h4v8H4zM14 4v4M14 13v3M12 8h4v5h-4z",
  book: "M3 4h13M3 8h7M3 12h9M3 16h14",
  trade: "M4 7h12l-3-3M16 13H4l3 3",
  account: "M3 6.5A2.5 2.5 0 015.5 4H15v3M3 6.5V14a2 2 0 002 2h12V7H4M13.5 11.5h.1",
};

export const Icon = ({ name }: { name: keyof typeof ICONS }): JSX.Element => (
  <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
    <path d={ICONS[name]} />
  </svg>
);

/** A phone gets the shorter text. */
export const Fitted = ({ long, short }: { long: string; short: string }): JSX.Element => (
  <>
    <span class="wide-only">{long}</span>
    <span class="narrow-only">{short}</span>
  </>
);

export const Spinner = (): JSX.Element => <span class="spinner" aria-hidden="true" />;

export const Empty = ({ title, children }: { title: string; children?: ComponentChildren }): JSX.Element => (
  <div class="empty">
    <p class="empty-title">{title}</p>
    {children}
  </div>
);

export const Loading = (): JSX.Element => (
  <div class="empty" role="status">
    <Spinner />
    <span class="unseen">Loading</span>
  </div>
);

export const Callout = ({
  tone,
  children,
}: {
  tone: "note" | "warning" | "error";
  children: ComponentChildren;
}): JSX.Element => (
  <div class={`callout ${tone}`} role={tone === "error" ? "alert" : undefined}>
    {tone !== "note" && <Icon name="warning" />}
    <div>{children}</div>
  </div>
);

interface ChoiceProps<Value> {
  label: string;
  class: string;
  options: readonly (readonly [Value, string])[];
  value: Value;
  onChange(value: Value): void;
}

/** Radio buttons under the paint, so that the arrow keys work. */
export function Choice<Value extends string | number>(props: ChoiceProps<Value>): JSX.Element {
  const name = useId();
  return (
    <div class={`choice ${props.class}`} role="radiogroup" aria-label={props.label}>
      {props.options.map(([value, text]) => (
        <label key={value} data-value={value}>
          <input
            type="radio"
            name={name}
            checked={value === props.value}
            onChange={() => props.onChange(value)}
          />
          <span>{text}</span>
        </label>
      ))}
    </div>
  );
}

/** Moves the focus among an element's buttons by the arrow keys, Home and End. */
export function moveFocus(event: KeyboardEvent, back: string, forth: string): HTMLElement | undefined {
  const all = [...(event.currentTarget as HTMLElement).querySelectorAll("button")].filter(
    ({ offsetParent }) => offsetParent,
  );
  const at = all.indexOf(event.target as HTMLButtonElement);
  const to = { [back]: at - 1, [forth]: at + 1, Home: 0, End: -1 }[event.key];
  if (at < 0 || to === undefined) return undefined;
  event.preventDefault();
  const next = all.at(to % all.length)!;
  next.focus();
  return next;
}

interface FieldProps {
  label: string;
  value: string;
  onInput(text: string): void;
  error?: string | false;
  /** Stands where an error would. */
  hint?: string;
  /** Beside the label. */
  aside?: ComponentChildren;
  /** Inside the box, after the number. */
  children: ComponentChildren;
}

/** Text and not a number input, which would drop a comma or add an exponent. */
export function NumberField({
  label,
  value,
  onInput,
  error,
  hint,
  aside,
  children,
}: FieldProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <div class="field-head">
        <label for={id}>{label}</label>
        {aside}
      </div>
      <div class={`field-box${error ? " wrong" : ""}`}>
        <input
          id={id}
          type="text"
          inputMode="decimal"
          autocomplete="off"
          placeholder="0"
          value={value}
          aria-invalid={!!error}
          aria-describedby={error || hint ? `${id}-error` : undefined}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
        {children}
      </div>
      {(error || hint) && (
        <p class={`field-error${error ? "" : " hint"}`} id={`${id}-error`} role={error ? "alert" : "status"}>
          {error || hint}
        </p>
      )}
    </div>
  );
}

interface CheckProps {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ComponentChildren;
}

export const Check = ({ checked, onChange, children }: CheckProps): JSX.Element => (
  <label class="check">
    <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
    <span>{children}</span>
  </label>
);

/** The second click of a double click may land on whatever has moved under the pointer. */
export const onSingleClick =
  (handler: () => unknown) =>
  (event: MouseEvent): void => {
    if (event.detail <= 1) void handler();
  };
