// An expression as a line of text, with brackets where they are needed and its changed parts marked.
import type { ExpressionTree } from "dshex";
import { Fragment } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

function Arc({ text }: { text: string }) {
  const at = text.indexOf("→");
  return at < 0 ? text : [text.slice(0, at), <span class="arrow">→</span>, text.slice(at + 1)];
}

function Part({ tree, isNested }: { tree: ExpressionTree; isNested: boolean }) {
  const { kind, symbol, members = [], changed } = tree;
  const Tag = changed ? "mark" : "span";
  const operator = <span class="operator">{symbol}</span>;
  if (members.length === 0)
    return <Tag class={`leaf-${kind}`}>{kind === "arc" ? <Arc text={symbol} /> : symbol}</Tag>;
  if (kind === "repeat" || kind === "not") {
    const inner = <Part tree={members[0]} isNested />;
    const operand = ["repeat", "not"].includes(members[0].kind) ? <>({inner})</> : inner;
    return <Tag>{kind === "not" ? [operator, operand] : [operand, operator]}</Tag>;
  }
  // The alternatives of a whole expression get a line each.
  const isStacked =
    !isNested && (kind === "one" || kind === "or") && members.some((member) => member.members);
  const Member = isStacked ? "div" : Fragment;
  return (
    <Tag class={isStacked ? "stacked" : ""}>
      {isNested && "("}
      {members.map((member, at) => (
        <Member key={at}>
          {at > 0 && <> {operator} </>}
          <Part tree={member} isNested={!isStacked} />
        </Member>
      ))}
      {isNested && ")"}
    </Tag>
  );
}

/** A long expression scrolls, and opens at its first change. */
export function Expression({ tree }: { tree: ExpressionTree }) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const box = ref.current!;
    if (box.scrollHeight > box.clientHeight) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
    box.scrollTop = (box.querySelector("mark")?.offsetTop ?? 0) - box.clientHeight / 3;
  }, [tree]);
  return (
    <div class="expression" ref={ref}>
      <Part tree={tree} isNested={false} />
    </div>
  );
}
