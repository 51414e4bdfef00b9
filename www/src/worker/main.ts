// The worker, which alone runs the validator.
import { init } from "dshex";
import type { Reply, Request } from "../engine/protocol";
import { QUESTIONS } from "./questions";
import { Session, attempt } from "./session";

const reply = (message: Reply) => postMessage(message);
const session = new Session((phase) => reply({ phase }));

onmessage = async ({ data: { module, changed, question, args } }: MessageEvent<Request>) => {
  const failure = await init(module).catch((error: unknown) => error);
  session.inputs = { ...session.inputs, ...changed };
  reply(
    attempt(() => {
      if (failure) throw failure;
      session.announce("Working");
      return QUESTIONS[question](session, args as never);
    }),
  );
};
