// The open lesson: one of the playground's, a teacher's own, or practice.
import { LESSONS, practice } from "../../content/lessons";
import { openWork } from "../../state/navigation";
import { update, useStore } from "../../state/store";
import "../../styles/lesson.css";
import { Empty } from "../../ui/controls";
import { Icon } from "../../ui/Icon";
import { Exercises } from "./Exercise";
import { GrowthPlot } from "./GrowthPlot";
import { OwnLesson } from "./OwnLesson";
import { Close, Page, Prose } from "./Page";
import { Practice } from "./Practice";
import { Trials } from "./Trials";
import { TripleTable } from "./TripleTable";

function Footer({ at }: { at: number }) {
  const [previous, next] = [LESSONS[at - 1], LESSONS[at + 1]];
  const turnTo = (lesson: typeof next) => () => openWork(lesson.work, `#lesson=${lesson.id}`);
  return (
    <>
      {previous ? (
        <button class="quiet" onClick={turnTo(previous)}>
          <Icon name="back" /> Previous
        </button>
      ) : (
        <span />
      )}
      {!next && (
        <button class="quiet" onClick={() => update({ dialog: "examples" })}>
          Examples
        </button>
      )}
      <button
        class="primary"
        onClick={next ? turnTo(next) : () => openWork(practice(null), "#lesson=practice")}
      >
        {next ? "Next lesson" : "Practise"} <Icon name="forward" />
      </button>
    </>
  );
}

function Numbered({ at }: { at: number }) {
  const lesson = LESSONS[at];
  const { work, paragraphs, source, aside, exercises } = lesson;
  const text = paragraphs.map((text) => (
    <p>
      <Prose text={text} />
    </p>
  ));
  return (
    <Page
      eyebrow={`Lesson ${at + 1} of ${LESSONS.length}`}
      title={work.title}
      text={text}
      footer={<Footer at={at} />}
    >
      {aside === "plot" && <GrowthPlot />}
      <Trials lesson={lesson} />
      {aside === "triples" && <TripleTable />}
      <Exercises exercises={exercises} />
      <p class="further muted">Further reading: {source}</p>
    </Page>
  );
}

export function Lesson() {
  const { lesson } = useStore("place").place;
  if (lesson === "practice") return <Practice />;
  if (lesson === "own") return <OwnLesson />;
  const at = LESSONS.findIndex(({ id }) => id === lesson);
  if (at >= 0) return <Numbered at={at} />;
  return (
    <Empty>
      This playground has no such lesson. <Close />
    </Empty>
  );
}
