/** Runs the program on the simulator: its input, its output, and a button that can also stop it. */

import { formatDiagnostic } from "../source/format.js";
import { Background } from "./background.js";
import { div, element, span } from "./dom.js";
import type { runProject } from "./workers/jobs.js";

type Question = Parameters<typeof runProject>[0];

export class Runner {
  private readonly simulator = new Background<typeof runProject>("compiler", "runProject");
  private readonly button = element(
    "button",
    { className: "primary", title: "Ctrl+Enter", onclick: () => this.toggle() },
    "Run",
  );
  private readonly status = element("span", { className: "status", role: "status" });
  private readonly output = element("pre", {
    className: "output",
    role: "log",
    ariaLabel: "Output",
    tabIndex: 0,
    hidden: true,
  });
  readonly input = element("textarea", {
    rows: 1,
    spellcheck: false,
    placeholder: "for scanInt, scanFloat",
  });
  readonly root = div(
    "runner",
    div("bar", this.button, element("label", {}, span("caption", "Input"), this.input)),
    this.output,
    this.status,
  );
  private running = false;

  constructor(private readonly program: () => Question) {}

  toggle(): void {
    if (this.running) this.finish("Stopped.");
    else void this.run();
  }

  clear(): void {
    this.finish("");
    this.output.hidden = true;
  }

  private async run(): Promise<void> {
    const { project, options } = this.program();
    this.running = true;
    this.button.textContent = "Stop";
    this.status.textContent = "Running…";
    this.output.replaceChildren();
    this.output.hidden = false;
    try {
      const question = { options, project };
      const { exitStatus, instructions, diagnostics } = await this.simulator.ask(question, (text) => this.print(text));
      for (const fault of diagnostics)
        if (fault.severity === "error") this.print(div("error", formatDiagnostic(fault)));
      const count = `${instructions.toLocaleString("en")} instructions at -O${options.optimize}`;
      this.finish(exitStatus === undefined ? "The program has errors." : `Exit status ${exitStatus}, ${count}`);
    } catch (error) {
      this.finish(`A fault in civicc: ${error}`);
    }
  }

  private print(content: string | Node): void {
    this.output.append(content);
    this.output.scrollTop = this.output.scrollHeight;
  }

  private finish(status: string): void {
    this.simulator.stop();
    this.running = false;
    this.button.textContent = "Run";
    this.status.textContent = status;
  }
}
