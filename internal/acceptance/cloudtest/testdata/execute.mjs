// Runs one execution of a state machine: node execute.mjs DEFINITION INPUT URL
// Each task is posted to URL/ARN. It prints what happened, as a JSON list.
import { StateMachine } from "aws-local-stepfunctions";

const [definition, input] = process.argv.slice(2, 4).map((text) => JSON.parse(text));
const taskResourceLocalHandlers = {};
const retryIntervalOverrides = {};
for (const [name, state] of Object.entries(definition.States)) {
  retryIntervalOverrides[name] = 0;
  taskResourceLocalHandlers[name] = async (payload) => {
    const response = await fetch(`${process.argv[4]}/${state.Resource}`, {
      method: "POST",
      body: JSON.stringify(payload),
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
}

const execution = new StateMachine(definition).run(input, {
  overrides: { taskResourceLocalHandlers, retryIntervalOverrides },
});
const ending = execution.result.then(
  () => "SUCCEEDED",
  () => "FAILED",
);
const history = [];
for await (const event of execution.eventLogs) {
  if (event.type === "StateEntered") history.push(event.state.name);
  if (event.type === "StateRetried") history.push("retry");
}
console.log(JSON.stringify([...history, await ending]));
