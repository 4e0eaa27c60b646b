// Keeps a form and the page's address in step, so that a link reproduces the page.
import { queryString } from "./api.js";

/** Boxes that share a name give one value, with commas. @param {HTMLFormElement} form */
export function formValues(form) {
  const data = new FormData(form);
  return Object.fromEntries([...data.keys()].map((name) => [name, data.getAll(name).join()]));
}

/** Values that a field does not offer are ignored. @param {HTMLFormElement} form @param {Record<string, string>} values */
export function setFormValues(form, values) {
  for (const field of form.elements) {
    if (!(field instanceof HTMLInputElement || field instanceof HTMLSelectElement)) continue;
    const value = values[field.name];
    if (value === undefined) continue;
    if (field instanceof HTMLSelectElement) {
      if ([...field.options].some((option) => option.value === value)) field.value = value;
    } else if (field.type === "checkbox") field.checked = value.split(",").includes(field.value);
    else if (field.type === "radio") field.checked ||= field.value === value;
    else field.value = value;
  }
}

export const addressValues = () => Object.fromEntries(new URLSearchParams(location.search));

/** @param {Record<string, string>} values */
export const setAddress = (values) => history.replaceState(null, "", location.pathname + queryString(values));
