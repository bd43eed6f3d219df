export const escapeXml = (value) => String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** `{a: 1, b: [2, 3]}` as `<a>1</a><b>2</b><b>3</b>`, each name with the prefix. */
export function elements(fields, prefix = '') {
  const element = (name, value) => {
    const content = typeof value === 'object' ? elements(value, prefix) : escapeXml(value);
    return `<${prefix}${name}>${content}</${prefix}${name}>`;
  };
  return Object.entries(fields)
    .flatMap(([name, values]) => [values].flat().map((value) => element(name, value)))
    .join('');
}

/** The text of the first element of that name, whatever its prefix. */
export const textOf = (xml, name) => xml.match(new RegExp(`<(?:\\w+:)?${name}(?: [^>]*)?>([^<]*)<`))?.[1];
