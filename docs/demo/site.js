for (const button of document.querySelectorAll('[data-add]')) {
  button.addEventListener('click', () => button.classList.add('added'));
}
