import { compile } from 'nestjs-rulebase/core';

const schema = compile({
  email: 'required|email',
  day: 'required|date_format:d/m/Y|after:today',
  zone: 'required|timezone',
  site: 'required|url',
  photo: 'required|image|dimensions:max_width=10',
});

globalThis.check = async (input, locale) => {
  const { errors } = await schema.validate(input, { locale });
  return JSON.stringify(errors ?? {});
};
