// The worker, which alone runs the validator.
import { init } from "dshex";
import type { Reply, Request, Stop } from "./protocol";
import { troubleOf } from "./trouble";
import type { Frame } from "../work/work";
import { answerer } from "./questions";
import { Session, troubleFrom } from "./session";

/** Besides those about a pair, these have names in their answers that a reader wants labels for. */
const NAMING: Request["question"][] = ["validate", "groups", "typing"];

const reply = (message: Reply) => postMessage(message);
const session = new Session({
  announce: (phase) => reply({ phase }),
  fetching: (progress) => reply({ progress }),
  arrived: () => reply({ hasArrived: true }),
});

/** The node and shape that a question is about, if it is about one. */
function pairIn(args: unknown): Frame | undefined {
  const { frame, focus } = Object(args);
  return [args, frame, focus].find((candidate) => "node" in Object(candidate) && "shape" in candidate);
}

onmessage = async ({ data }: MessageEvent<Request | Stop>) => {
  if (data === "stop") return session.live?.stop();
  const { module, changed, access, attempt, question, args } = data;
  session.inputs = { ...session.inputs, ...changed };
  try {
    await init(module);
    const answer = await answerer(question);
    await session.connect(access, attempt);
    session.announce("Working");
    session.pair = pairIn(args);
    const value = answer(session, args as never);
    const labels = session.pair || NAMING.includes(question) ? session.live?.labels : undefined;
    const isReady = labels?.areReadyFor(JSON.stringify(value) ?? "") ?? true;
    reply(isReady ? { value } : { trouble: troubleOf("fetching", "The labels are being fetched.") });
  } catch (error) {
    reply({ trouble: troubleFrom(error) });
  }
};
