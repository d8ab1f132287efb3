import { render } from "preact";
import { App } from "./app";
import "./styles/index.css";

const root = document.createElement("div");
document.body.append(root);
render(<App />, root);
