import { expect, net, test } from "../support/bareWebview";

test("the game blames the step that loses the end, goes back, and lets no gesture edit", async ({ draw }) => {
  const text = net("guard-on-variable");
  const view = await draw(text);
  await view.button("Token game").click();
  await view.fire("receive");
  const amount = view.game.getByLabel("amount");
  await amount.fill("-1");
  await amount.press("Enter");
  await expect(view.game.getByRole("alert")).toContainText("receive does not allow these values.");
  await amount.fill("5");
  await amount.press("Enter");
  await expect(view.game).toContainText("Step 1, receive, has made a proper end impossible.");
  expect(await view.ids(".refusing")).toEqual(["large", "small"]);

  await view.select("small");
  await view.page.keyboard.press("Delete");
  await view.button("Go back to before that").click();
  await expect.poll(() => view.marked()).toEqual(["i"]);
  expect(view.text).toBe(text);
  await view.setText(`${text}\n`);
  await expect(view.game).toBeHidden();
});

test("play at random reaches the end, and the keys step back, fire and leave", async ({ draw }) => {
  const view = await draw(net("two-ends"));
  await view.button("Token game").click();
  await view.button("Play at random").click();
  await expect(view.game).toHaveAttribute("data-ending", "reached");
  await view.page.keyboard.press("Backspace");
  await expect(view.game).toHaveAttribute("data-ending", "possible");
  await view.page.keyboard.press("1");
  await expect(view.game).toHaveAttribute("data-ending", "reached");
  await view.button("Start again").click();
  await expect.poll(() => view.marked()).toEqual(["i"]);
  await view.page.keyboard.press("Escape");
  await expect(view.game).toBeHidden();
});

test("a click on an operator asks which of its ways to take", async ({ draw }) => {
  const view = await draw(net("woped"));
  await view.button("Token game").click();
  await view.fire("Decide");
  await view.game.getByRole("button", { name: "Decide to end" }).and(view.game.locator(".candidate")).click();
  await expect(view.game).toHaveAttribute("data-ending", "reached");
});

test("a run of a failing property replays, and is taken over by hand", async ({ draw }) => {
  const view = await draw(net("insurance-claim"));
  await view.button("Replay run 2").click();
  await view.button("Next step").click();
  await expect(view.player).toContainText("Step 1 of");
  const values = view.frame.locator(".picture .values");
  const [marked, shown] = [await view.marked(), await values.allTextContents()];
  await view.button("Take over").click();
  await expect(view.game).toContainText("Step 1");
  expect([await view.marked(), await values.allTextContents()]).toEqual([marked, shown]);
  await expect(view.player).toBeHidden();
});

test("a fused transition's card shows its relation", async ({ draw }) => {
  const view = await draw(net("guard-gap"));
  await view.button("Reduction").click();
  await view.button("Last step").click();
  await expect(view.nodes).toHaveCount(3);
  await view.showCard("receive");
  await expect(view.card).toContainText(/9 pairs.*Does not accepti\(5\)/s);
});

test("Fix says when it has nothing, and a preview leaves no trace", async ({ draw }) => {
  const view = await draw(net("insurance-claim"));
  await view.button("Fix").click();
  await expect(view.faultBar).toContainText("No fix was found");

  await view.setText(net("choice-then-join"));
  await expect(view.faultBar).toContainText("deadlock");
  await view.button("Fix").click();
  await view.fixes.last().hover();
  await expect(view.fixes.last()).toHaveAttribute("aria-current", "true");
  await expect(view.frame.locator(".picture :is(.comes, .goes)").first()).toBeAttached();
  await view.page.keyboard.press("Escape");
  await expect(view.frame.locator(".picture :is(.comes, .goes)")).toHaveCount(0);
  await expect(view.nodes).toHaveCount(7);
  expect(view.text).toBe(net("choice-then-join"));
});
