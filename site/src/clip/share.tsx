import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { Icon } from "../ui/icons";

export interface Clip {
  file: File;
  title: string;
  /** A link to the clip's turns, if the match is published. */
  link?: string;
}

function sizeText(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function Share({ clip: { file, title, link } }: { clip: Clip }): VNode {
  const address = useMemo(() => URL.createObjectURL(file), [file]);
  useEffect(() => () => URL.revokeObjectURL(address), [address]);
  const [refused, setRefused] = useState(false);
  const shared = { files: [file], title, text: [title, link].filter(Boolean).join(" ") };
  const canShare = !refused && navigator.canShare?.(shared) === true;
  const share = (): Promise<void> =>
    navigator.share(shared).catch((error: Error) => setRefused(error.name !== "AbortError"));
  const sites = link && [
    ["X", `https://x.com/intent/tweet?${new URLSearchParams({ text: title, url: link })}`],
    ["Reddit", `https://www.reddit.com/submit?${new URLSearchParams({ title, url: link })}`],
  ];
  return (
    <div class="made">
      <p role="status">
        Your clip is ready: <b>{file.name}</b>, {sizeText(file.size)}.
        {file.type === "video/webm" && " This browser cannot encode H.264, so it is WebM and not MP4."}
        {refused && " The browser would not share it."}
      </p>
      <div class="actions">
        <a class="button small primary" href={address} download={file.name}>
          <Icon name="download" /> Download the clip
        </a>
        {canShare && (
          <button type="button" class="button small" onClick={share}>
            <Icon name="share" /> Share
          </button>
        )}
        {!canShare &&
          sites &&
          sites.map(([name, href]) => (
            <a key={name} class="button small" href={href} target="_blank" rel="noopener noreferrer">
              Post on {name}
            </a>
          ))}
      </div>
      {!canShare && link && <p class="dim">The post contains only the link. Attach the file to it yourself.</p>}
    </div>
  );
}
