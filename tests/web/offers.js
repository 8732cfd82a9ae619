// Takes each choice that the margin offers, with no solving. Gives each problem's fields, and what each choice makes.
async (cases) => {
  // biome-ignore lint/correctness/noUnresolvedImports: this runs in the page, beside that module.
  const { Editor } = await import("./editor.js");
  return cases.map(([problem, facts]) => {
    const made = [];
    let choice, controls;
    const change = (edit) => {
      const copy = structuredClone(problem);
      edit(copy);
      made.push([choice, JSON.parse(JSON.stringify(copy))]);
    };
    const editor = new Editor(
      change,
      () => facts,
      () => {},
    );
    editor.replace = (sections) =>
      (controls = sections.flatMap((each) => [...each.querySelectorAll("input, textarea, select, .adders button")]));
    editor.show(problem);
    for (const control of controls) {
      if (control.matches("button")) {
        choice = `${control.closest("[data-place]").dataset.place}: ${control.textContent}`;
        control.onclick();
      }
      // A theme, a paper or a unit goes with any problem.
      if (/^(drawing|units)\./.test(control.name)) continue;
      for (const option of [...(control.options ?? [])].filter((each) => !each.selected)) {
        choice = `${control.name} = ${option.value}`;
        control.value = option.value;
        control.onchange();
      }
    }
    return {
      fields: controls.filter((each) => !each.matches("button")).map((each) => each.parentElement.dataset.place ?? ""),
      made,
    };
  });
};
