import { expect, test } from "../support/fixtures";

test("the walkthrough opens an example beside it, which breaks as the step says", async ({ open }) => {
  const vscode = await open({ files: { "notes.txt": "" }, viewport: { width: 1900, height: 950 } });
  await vscode.run("PNML: Get Started");
  const walkthrough = vscode.page.locator(".gettingStartedSlideDetails");
  await walkthrough.getByText("Break it", { exact: true }).click();
  const picture = walkthrough.getByRole("img", { name: /Cancel order/ });
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);
  await walkthrough.getByText("Open a Sound Order Process").click();

  const diagram = await vscode.diagram();
  await expect(diagram.verdict).toHaveText("Sound");
  await expect(walkthrough).toBeVisible();
  await diagram.select("to-ship");
  await vscode.page.keyboard.press("t");
  await diagram.name("Cancel order");
  await diagram.dragRim("Cancel order", await diagram.at("closed"));
  await expect(diagram.verdict).toHaveText("Unsound");
});
