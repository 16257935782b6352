import type { ComponentChildren } from "preact";
import { IconButton } from "./IconButton";
import { type Notice, notice } from "./notices";

interface Props {
  tone: Notice["tone"];
  onClose?(): void;
  children: ComponentChildren;
}

export function Toast({ tone, onClose, children }: Props) {
  return (
    <div class={`toast ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <div>{children}</div>
      {onClose && <IconButton icon="close" label="Dismiss" onClick={onClose} />}
    </div>
  );
}

export function NoticeToast() {
  const shown = notice.value;
  if (!shown) return null;
  const close = () => {
    notice.value = null;
  };
  return (
    <Toast tone={shown.tone} onClose={close}>
      {shown.lines.map((line) => (
        <p key={line}>{line}</p>
      ))}
      {shown.actions?.map(({ label, run }) => (
        <button
          key={label}
          type="button"
          onClick={() => {
            close();
            run();
          }}
        >
          {label}
        </button>
      ))}
    </Toast>
  );
}
