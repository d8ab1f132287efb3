import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { useLoad } from "../data/use-load";
import { useTitle } from "../router";
import { chooseFile, chosen } from "../ui/dropped";
import { Loading, Notice } from "../ui/states";
import { openFile, type Show } from "../viewer/open";
import { usePlayback } from "../viewer/use-playback";
import { Watch } from "../watch/watch";

function Opened({ show, browse }: { show: Show; browse(): void }): VNode {
  return (
    <>
      {show.warning && (
        <p class="stale" role="status">
          {show.warning}
        </p>
      )}
      <Watch playback={usePlayback(show, { playing: true })}>
        <button type="button" class="button small" onClick={browse}>
          Open another file
        </button>
      </Watch>
    </>
  );
}

function Chosen({ browse }: { browse(): void }): VNode {
  const { file, serial } = chosen;
  const { value, problem } = useLoad(`${serial}`, async () => file && openFile(file));
  if (value) return <Opened show={value} browse={browse} />;
  if (file && !problem) return <Loading />;
  return (
    <div class="drop-zone">
      <Notice title={problem?.title ?? "Drop a replay here"} alert={Boolean(problem)} main>
        {problem ? (
          <p>
            <bdi>{file?.name}</bdi>: {problem.message}
          </p>
        ) : (
          <p>
            Make one with <code>acb play swarm hunter --out match.json.gz</code>. The file stays on your machine.
          </p>
        )}
        <button type="button" class="button primary" onClick={browse}>
          Choose a file
        </button>
      </Notice>
    </div>
  );
}

export default function OpenFilePage(): VNode {
  useTitle("Open a replay");
  const picker = useRef<HTMLInputElement>(null);
  const pick = ({ currentTarget }: Event): void => {
    const input = currentTarget as HTMLInputElement;
    chooseFile(input.files?.[0]);
    input.value = "";
  };
  return (
    <>
      <Chosen browse={() => picker.current?.click()} />
      <input ref={picker} type="file" hidden onChange={pick} />
    </>
  );
}
