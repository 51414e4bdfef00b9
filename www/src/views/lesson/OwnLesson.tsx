// A lesson that a teacher has written, as a student sees it or as it is being written.
import { useState } from "preact/hooks";
import { BLANK_LESSON, type OwnLesson as Written, readOwnLesson } from "../../work/exercise";
import { editLesson, update, useStore } from "../../state/store";
import { Unreadable } from "../../work/work";
import { Empty } from "../../ui/controls";
import { Icon } from "../../ui/Icon";
import { Exercises } from "./Exercise";
import { ExerciseEditors } from "./ExerciseEditor";
import { Close, Page } from "./Page";

function TextEditor({ title, lesson }: { title: string; lesson: Written }) {
  return (
    <>
      <p class="muted">The example is whatever the editors and the view show when you share the lesson.</p>
      <label class="field">
        Title of the lesson
        <input value={title} onInput={(event) => update({ title: event.currentTarget.value })} />
      </label>
      <label class="field">
        Text, which is shown just as you type it
        <textarea
          rows={8}
          value={lesson.text}
          onInput={(event) => editLesson({ ...lesson, text: event.currentTarget.value })}
        />
      </label>
    </>
  );
}

export function OwnLesson() {
  const { title, ownLesson = BLANK_LESSON } = useStore("title", "ownLesson");
  const [isEditing, setEditing] = useState(ownLesson === BLANK_LESSON);
  const lesson = readOwnLesson(ownLesson);
  if (lesson instanceof Unreadable) {
    return (
      <Empty>
        This lesson could not be opened: it {lesson.message}. <Close />
      </Empty>
    );
  }
  const footer = (
    <>
      <button class="quiet" onClick={() => setEditing(!isEditing)}>
        {isEditing ? "See it as a student" : "Edit this lesson"}
      </button>
      {isEditing && (
        <button class="primary" aria-label="Share the lesson" onClick={() => update({ dialog: "share" })}>
          <Icon name="share" /> Share
        </button>
      )}
    </>
  );
  if (isEditing) {
    return (
      <Page
        eyebrow="For teachers"
        title="Write a lesson"
        text={<TextEditor {...{ title, lesson }} />}
        footer={footer}
      >
        <ExerciseEditors
          exercises={lesson.exercises}
          onChange={(exercises) => editLesson({ ...lesson, exercises })}
        />
      </Page>
    );
  }
  return (
    <Page
      eyebrow="A teacher's lesson"
      title={title}
      text={<p class="own-text">{lesson.text}</p>}
      footer={footer}
    >
      <Exercises exercises={lesson.exercises} />
    </Page>
  );
}
