// The worker, which alone runs the validator.
import { init } from "dshex";
import type { Reply, Request } from "../engine/protocol";
import { QUESTIONS } from "./questions";
import { Session, troubleFrom } from "./session";

const reply = (message: Reply) => postMessage(message);
const session = new Session((phase) => reply({ phase }));

onmessage = async ({ data: { module, changed, question, args } }: MessageEvent<Request>) => {
  session.inputs = { ...session.inputs, ...changed };
  try {
    await init(module);
    session.announce("Working");
    reply({ value: QUESTIONS[question](session, args as never) });
  } catch (error) {
    reply({ trouble: troubleFrom(error) });
  }
};
