import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Checked, callApi, pendingLogin } from "../data/api";
import { fetchEveryBot } from "../data/fetch";
import { gameNamed } from "../data/games";
import { useLoad } from "../data/use-load";
import { checkDescription, checkName, checkOwner, checkSecret, checkUrl, optional } from "../data/validate";
import { GAMES, type Game } from "../generated/games";
import { type PageProps, useTitle } from "../router";
import { CheckResult, SecretBox, Verify } from "../ui/checks";
import { Field, Form, useForm } from "../ui/form";
import { GamePicker } from "../ui/game-picker";

interface Registered extends Checked {
  bot_id: string;
  name: string;
  shared_secret: string;
}

const DIALECT_LABELS = new Map([
  ["", "Standard"],
  ["nested", "Nested positions"],
]);

function RegisterForm({ game, onDone }: { game: Game; onDone(bot: Registered): void }): VNode {
  const bots = useLoad("directory", fetchEveryBot).value?.bots ?? [];
  const isTaken = (name: string): boolean => bots.some((bot) => bot.name.toLowerCase() === name.toLowerCase());
  const form = useForm({
    name: (name) => checkName(name) || (isTaken(name) ? "That name is taken. Choose another." : ""),
    owner: checkOwner,
    endpoint_url: checkUrl,
    description: checkDescription,
    secret: optional(checkSecret),
    dialect: () => "",
  });
  const dialects = ["", ...game.dialects];
  const register = async (): Promise<void> => {
    const values = {
      ...form.values,
      game: game.name,
      dialect: dialects.includes(form.values.dialect) ? form.values.dialect : "",
    };
    const given = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== ""));
    const answer = await callApi<Registered>("register", given);
    onDone({ ...answer, name: form.values.name });
  };
  return (
    <Form form={form} action={register} button="Register" working="Registering…" tone="primary">
      <GamePicker game={game} />
      <div class="pair">
        <Field {...form.field("name")} label="Bot name" kind="code" hint="3 to 32 letters, digits and hyphens." />
        <Field {...form.field("owner")} label="Owner" hint="You or your team, as the ladder shows it." />
      </div>
      <Field
        {...form.field("endpoint_url")}
        label="Endpoint URL"
        kind="code"
        placeholder="https://bot.example.com"
        hint={`The arena ${game.unsigned ? "posts to it as it is" : "calls /health and /turn under it"}. Nobody else sees it.`}
      />
      <Field
        {...form.field("description")}
        label="Description (optional)"
        kind="lines"
        hint="Shown on the bot’s page."
      />
      <div class="pair">
        <Field
          {...form.field("secret")}
          label="Your own secret (optional)"
          kind="secret"
          hint="64 hex digits that your bot already has. Leave it empty to be given one."
        />
        {game.dialects.length > 0 && (
          <Field
            {...form.field("dialect")}
            label="Dialect"
            options={dialects.map((name) => [name, DIALECT_LABELS.get(name) ?? name])}
            hint={dialects.includes("nested") ? "Nested is for bots that expect a “position” object." : undefined}
          />
        )}
      </div>
    </Form>
  );
}

function Welcome({ bot, game }: { bot: Registered; game: Game }): VNode {
  const [checked, setChecked] = useState<Checked>(bot);
  const credentials = { bot_id: bot.bot_id, secret: bot.shared_secret };
  const passCredentials = (): void => {
    pendingLogin.credentials = credentials;
  };
  return (
    <div class="form">
      <h2>
        <bdi>{bot.name}</bdi> is registered as <code>{bot.bot_id}</code>
      </h2>
      <SecretBox secret={bot.shared_secret} game={game} />
      {checked.status === "active" ? (
        <CheckResult checked={checked} />
      ) : (
        <Verify credentials={credentials} first={bot} game={game} onChecked={setChecked} />
      )}
      <p class="actions">
        {checked.status === "active" && (
          <a class="button primary" href={`/bot/${bot.bot_id}`}>
            See its page
          </a>
        )}
        <a class="button" href={`/manage?bot=${bot.bot_id}`} onClick={passCredentials}>
          Manage this bot
        </a>
      </p>
    </div>
  );
}

export default function RegisterPage({ query }: PageProps): VNode {
  const game = gameNamed(query.get("game"));
  useTitle("Register a bot");
  const [bot, setBot] = useState<Registered | null>(null);
  return (
    <>
      <header class="page-head">
        <h1>Register a bot</h1>
        <p>There are no accounts. A bot is a name, a URL and a secret.</p>
      </header>
      <div class="with-aside">
        <section class="card padded">
          {bot ? <Welcome bot={bot} game={game} /> : <RegisterForm game={game} onDone={setBot} />}
        </section>
        <div class="aside">
          <h2>What happens next</h2>
          <ol class="numbered">
            <li>
              <b>You get a secret.</b>{" "}
              {game.unsigned
                ? "Keep it. A token comes with it, for your bot to put in its answer."
                : "Give it to your bot, so that it can check our calls and sign its replies."}
            </li>
            <li>
              <b>The arena tests your bot.</b>{" "}
              {game.unsigned ? (
                "It must answer one tick of a test game, with the token."
              ) : (
                <>
                  It must answer <code>/health</code>, and one signed turn in time.
                </>
              )}
            </li>
            <li>
              <b>It starts to play.</b> New bots get their matches first, and every match has a replay.
            </li>
          </ol>
          <p>
            No bot yet?{" "}
            {game === GAMES[0] ? (
              <a href="/docs">Write one in five minutes</a>
            ) : (
              <a href={`/docs/${game.manual}`}>Read the rules of {game.title}</a>
            )}
            .
          </p>
        </div>
      </div>
    </>
  );
}
