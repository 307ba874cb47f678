// A button that copies an example of the reference.
for (const example of document.querySelectorAll(".course-example")) {
  const button = document.getElementById("course-copy").content.firstElementChild.cloneNode(true);
  const code = example.querySelector("pre"), label = button.textContent;
  button.addEventListener("click", () => {
    // Unlike navigator.clipboard, this also works on a server without HTTPS.
    getSelection().selectAllChildren(code);
    if (!document.execCommand("copy")) return; // the code stays selected, to copy by hand
    getSelection().removeAllRanges();
    button.textContent = button.dataset.done;
    setTimeout(() => (button.textContent = label), 2000);
  });
  example.after(button);
}
