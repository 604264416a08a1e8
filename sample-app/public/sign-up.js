import { client, createValidator } from '/vendor/laravel-precognition.js';

const form = document.querySelector('#sign-up');
const status = document.querySelector('#status');
const values = () => Object.fromEntries(new FormData(form));

const validator = createValidator((precognitive) => precognitive.post(form.action, values()), values());
validator.setTimeout(250).on('errorsChanged', draw).on('validatedChanged', draw);

function draw() {
  for (const input of form.querySelectorAll('[aria-describedby]')) {
    const [message = ''] = validator.errors()[input.name] ?? [];
    // `textContent`, because a message may quote what was typed.
    document.getElementById(`${input.name}-error`).textContent = message;
    if (message || validator.valid().includes(input.name)) input.ariaInvalid = String(message !== '');
  }
}

form.addEventListener('input', ({ target }) => {
  // `confirmed` reports on the password itself, so typing in either box checks that.
  validator.validate({
    only: [...new Set([...validator.touched(), target.name.replace('_confirmation', '')])],
  });
});

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  status.textContent = '';
  try {
    const { data: user } = await client.post(form.action, values(), {
      precognitive: false,
      fingerprint: null,
    });
    form.hidden = true;
    status.textContent = `Welcome, ${user.name}. Your account is ready.`;
  } catch (error) {
    if (error.response?.status === 422) validator.setErrors(error.response.data.errors);
    else status.textContent = 'The shop did not answer. Please try again.';
  }
});
