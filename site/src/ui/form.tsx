import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { ApiError } from "../data/api";
import type { Validator } from "../data/validate";

interface FormState<K extends string> {
  /** Trimmed. */
  values: Record<K, string>;
  busy: boolean;
  /** An error from the API that is not about a field of this form. */
  error: string;
  field(name: K): FieldState;
  submit(action: () => Promise<void>): (event: Event) => Promise<void>;
}

interface FieldState {
  name: string;
  value: string;
  error: string;
  onInput(value: string): void;
}

/** Checks each field as it is typed in, and puts the API's error beside the field that it names. */
export function useForm<K extends string>(
  checks: Record<K, Validator>,
  initial: Partial<Record<NoInfer<K>, string>> = {},
): FormState<K> {
  const [typed, setTyped] = useState<Partial<Record<K, string>>>({});
  const [tried, setTried] = useState(false);
  const [busy, setBusy] = useState(false);
  const [apiError, setApiError] = useState<ApiError | null>(null);
  const names = Object.keys(checks) as K[];
  const raw = (name: K): string => typed[name] ?? initial[name] ?? "";
  const values = Object.fromEntries(names.map((name) => [name, raw(name).trim()])) as Record<K, string>;

  const field = (name: K): FieldState => ({
    name,
    value: raw(name),
    error: apiError?.field === name ? apiError.message : tried || name in typed ? checks[name](values[name]) : "",
    onInput: (value) => {
      setTyped((old) => ({ ...old, [name]: value }));
      setApiError(null);
    },
  });
  const submit = (action: () => Promise<void>) => async (event: Event) => {
    event.preventDefault();
    if (busy) return;
    const form = event.currentTarget as HTMLFormElement;
    const focus = (name?: string): void =>
      form.querySelector<HTMLElement>(`[name="${CSS.escape(name ?? "")}"]`)?.focus();
    const invalid = names.find((name) => checks[name](values[name]));
    setTried(true);
    if (invalid) return focus(invalid);
    setApiError(null);
    setBusy(true);
    try {
      await action();
    } catch (error) {
      const failure = error instanceof ApiError ? error : new ApiError(String(error));
      setApiError(failure);
      focus(failure.field);
    }
    setBusy(false);
  };
  const error = apiError && !names.includes(apiError.field as K) ? apiError.message : "";
  return { values, busy, error, field, submit };
}

interface FieldProps extends FieldState {
  label: string;
  hint?: string;
  placeholder?: string;
  kind?: "text" | "code" | "secret" | "lines";
  /** Values and their labels, for a field that is a menu. */
  options?: [string, string][];
}

export function Field({
  label,
  hint,
  error,
  kind = "text",
  options,
  onInput,
  placeholder,
  ...rest
}: FieldProps): VNode {
  const id = useId();
  const control = {
    ...rest,
    id,
    "aria-invalid": error !== "",
    "aria-describedby": `${id}-note`,
    onInput: (event: Event) => onInput((event.currentTarget as HTMLInputElement).value),
  };
  const exact = { class: "mono", spellcheck: false, autocapitalize: "off", autocomplete: "off" } as const;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {options ? (
        <select {...control}>
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      ) : kind === "lines" ? (
        <textarea {...control} rows={3} dir="auto" />
      ) : kind === "secret" ? (
        <input {...control} {...exact} type="password" />
      ) : (
        <input {...control} {...(kind === "code" ? exact : {})} type="text" dir="auto" placeholder={placeholder} />
      )}
      <p id={`${id}-note`} class={error ? "bad" : "dim"} aria-live="polite">
        {error || hint}
      </p>
    </div>
  );
}

interface FormProps {
  form: Pick<FormState<string>, "busy" | "error" | "submit">;
  action(): Promise<void>;
  button: string;
  /** The button's text while the request is in progress. */
  working: string;
  tone?: "primary" | "danger";
  children?: ComponentChildren;
}

export function Form({ form, action, button, working, tone, children }: FormProps): VNode {
  return (
    <form class="form" noValidate onSubmit={form.submit(action)}>
      {children}
      {form.error && (
        <p class="callout bad" role="alert">
          {form.error}
        </p>
      )}
      <button type="submit" class={`button ${tone ?? ""}`} aria-disabled={form.busy}>
        {form.busy ? working : button}
      </button>
    </form>
  );
}
