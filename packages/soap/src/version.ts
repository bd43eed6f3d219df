export interface Version {
  readonly namespace: string;
  readonly mediaType: string;
}

export const SOAP_11: Version = { namespace: 'http://schemas.xmlsoap.org/soap/envelope/', mediaType: 'text/xml' };
export const SOAP_12: Version = {
  namespace: 'http://www.w3.org/2003/05/soap-envelope',
  mediaType: 'application/soap+xml',
};

export function versionNamed(namespace: string | undefined): Version | undefined {
  if (namespace === SOAP_11.namespace) return SOAP_11;
  return namespace === SOAP_12.namespace ? SOAP_12 : undefined;
}

export function contentTypeOf(version: Version): string {
  return `${version.mediaType}; charset=utf-8`;
}
