// The child's side of `remote`: builds one module's subject and runs the calls that it is sent.
const [name, parameters] = process.argv.slice(2);
const { create } = await import(`../subjects/${name}.js`);
const subject = await create(...JSON.parse(parameters));

process.on('message', async ([method, ...args]: [string, ...unknown[]]) => {
  process.send!({ value: await subject[method](...args) });
});
process.on('disconnect', async () => {
  await subject.close?.();
  process.exit();
});
process.send!({});
