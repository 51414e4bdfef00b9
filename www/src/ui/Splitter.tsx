// The handle between two panels, which sets the first one's share of their parent as a CSS variable.
import { useLayoutEffect, useRef } from "preact/hooks";
import { type State, update, useStore } from "../state/store";

export function Splitter({ label, of }: { label: string; of: keyof State["shares"] }) {
  const ref = useRef<HTMLDivElement>(null);
  const { shares } = useStore("shares");
  const [share, isVertical] = [shares[of], of === "width"];
  const move = (to: number) => update({ shares: { ...shares, [of]: Math.max(15, Math.min(75, to)) } });
  useLayoutEffect(() => ref.current!.parentElement!.style.setProperty("--share", `${share}%`), [share]);
  return (
    <div
      ref={ref}
      class="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isVertical ? "vertical" : "horizontal"}
      aria-valuenow={Math.round(share)}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
        if (!currentTarget.hasPointerCapture(pointerId)) return;
        const { left, top, width, height } = currentTarget.parentElement!.getBoundingClientRect();
        move(100 * (isVertical ? (clientX - left) / width : (clientY - top) / height));
      }}
      onKeyDown={(event) => {
        const change = { ArrowLeft: -5, ArrowUp: -5, ArrowRight: 5, ArrowDown: 5 }[event.key];
        if (!change) return;
        event.preventDefault();
        move(share + change);
      }}
    />
  );
}
