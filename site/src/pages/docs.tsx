import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { fetchJson } from "../data/fetch";
import { type Contents, MANUAL_INDEX, type ManualPage, manualPath } from "../data/manual";
import { useLoad } from "../data/use-load";
import { type PageProps, useTitle } from "../router";
import { Await, Notice } from "../ui/states";

function Article({ page }: { page: ManualPage }): VNode {
  useTitle(page.title);
  useEffect(() => document.getElementById(location.hash.slice(1))?.scrollIntoView(), [page]);
  return (
    <>
      {/* This HTML is safe: the build made it from the project's own docs. */}
      <article class="prose" dangerouslySetInnerHTML={{ __html: page.html }} />
      <nav class="outline" aria-label="On this page">
        {page.sections.map(({ id, title }) => (
          <a key={id} href={`#${id}`}>
            {title}
          </a>
        ))}
      </nav>
    </>
  );
}

function Manual({ contents, name }: { contents: Contents; name: string }): VNode {
  const listed = contents.some((entry) => entry.name === name);
  const page = useLoad(name, async (signal) => (listed ? fetchJson<ManualPage>(manualPath(name), signal) : null));
  return (
    <div class="manual">
      <nav class="contents" aria-label="Docs">
        {contents.map((entry) => (
          <a key={entry.name} href={`/docs/${entry.name}`} aria-current={entry.name === name ? "page" : undefined}>
            {entry.title}
          </a>
        ))}
      </nav>
      <Await loaded={page} main>
        {(found) => (found ? <Article page={found} /> : <Notice title="The docs have no such page" main />)}
      </Await>
    </div>
  );
}

export default function DocsPage({ param }: PageProps): VNode {
  const loaded = useLoad("contents", (signal) => fetchJson<Contents>(MANUAL_INDEX, signal));
  return (
    <Await loaded={loaded} main>
      {(contents) => <Manual contents={contents} name={param.replace(/\.md$/, "") || contents[0]?.name} />}
    </Await>
  );
}
