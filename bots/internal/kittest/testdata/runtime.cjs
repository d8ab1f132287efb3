// Replaces the client of Lambda's Node runtime, which needs a C++ build: it passes each event to the handler.
const [file, name] = process.argv[2].split(".");
const handler = require(`${process.cwd()}/${file}`)[name];
const api = `http://${process.env.AWS_LAMBDA_RUNTIME_API}/2018-06-01/runtime/invocation`;

async function run() {
  for (;;) {
    const event = await fetch(`${api}/next`);
    const body = JSON.stringify(await handler(await event.json()));
    await fetch(`${api}/${event.headers.get("lambda-runtime-aws-request-id")}/response`, { method: "POST", body });
  }
}
run();
