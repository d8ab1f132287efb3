import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Notice } from "../../../src/ui/states";

export interface Upload {
  file: File;
  /** Why it cannot play. */
  refusal?: string;
}

export function UploadPane({ upload, choose }: { upload?: Upload; choose(file?: File): void }): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const pick = ({ currentTarget }: Event): void => {
    const input = currentTarget as HTMLInputElement;
    choose(input.files?.[0]);
    input.value = "";
  };
  const title = upload
    ? `${upload.file.name} ${upload.refusal ? "cannot play" : "is ready"}`
    : "Drop a .wasm file here";
  return (
    <div class="upload">
      <Notice title={title} alert={Boolean(upload?.refusal)}>
        {upload?.refusal ? <p class="bad">{upload.refusal}</p> : <p>The file stays on your machine.</p>}
        <button type="button" class="button" onClick={() => picker.current?.click()}>
          Choose a file
        </button>
      </Notice>
      <dl>
        <dt>In the Go kit</dt>
        <dd>
          <code>GOOS=wasip1 GOARCH=wasm go build -buildmode=c-shared -o bot.wasm ./cmd/wasm</code>
        </dd>
        <dt>In the Rust kit</dt>
        <dd>
          <code>sh build-wasm.sh</code>
        </dd>
        <dt>In any other language</dt>
        <dd>
          Export <a href="/docs/webassembly#the-module-interface">a memory and four functions</a>.
        </dd>
      </dl>
      <input ref={picker} type="file" accept=".wasm" hidden onChange={pick} />
    </div>
  );
}
