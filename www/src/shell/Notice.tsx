// A message over the page. An error, or an offer to undo, does not go away by itself.
import { useEffect } from "preact/hooks";
import { update, useStore } from "../state/store";
import { IconButton } from "../ui/controls";
import { Icon } from "../ui/Icon";
import { Message } from "../ui/Message";

const dismiss = () => update({ notice: undefined });

export function Notice() {
  const { notice } = useStore("notice");
  useEffect(() => {
    const timer = notice && !notice.isError && !notice.action ? setTimeout(dismiss, 5000) : undefined;
    return () => clearTimeout(timer);
  }, [notice]);
  const act = () => {
    dismiss();
    notice?.action?.run();
  };
  return (
    <div role="alert">
      {notice && (
        <div class="notice">
          {notice.isError && <Icon name="warn" />}
          <p>
            <Message text={notice.text} />
          </p>
          {notice.action && <button onClick={act}>{notice.action.label}</button>}
          <IconButton icon="fail" label="Dismiss" onClick={dismiss} />
        </div>
      )}
    </div>
  );
}
