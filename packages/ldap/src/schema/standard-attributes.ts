export type Syntax = 'text' | 'ascii' | 'exact' | 'octets' | 'phone' | 'digits' | 'integer' | 'time' | 'dn' | 'class';

export interface StandardAttribute {
  readonly name: string;
  readonly syntax: Syntax;
  readonly single: boolean;
  readonly operational: boolean;
}

/**
 * The attribute types of RFC 2307, 2798, 4512, 4519, 4524, 4530 and 5020. Other names of a type follow a slash, and
 * `!` marks one that holds a single value.
 */
const USER: Partial<Record<Syntax, string>> = {
  text: `cn/commonName/2.5.4.3 sn/surname/2.5.4.4 givenName/gn uid/userid/0.9.2342.19200300.100.1.1 name
    o/organizationName/2.5.4.10 ou/organizationalUnitName/2.5.4.11 c/countryName/2.5.4.6! l/localityName
    st/stateOrProvinceName street/streetAddress title description initials generationQualifier businessCategory
    postalAddress postalCode postOfficeBox physicalDeliveryOfficeName registeredAddress destinationIndicator
    serialNumber dnQualifier houseIdentifier preferredDeliveryMethod! telexNumber teletexTerminalIdentifier
    searchGuide enhancedSearchGuide x500UniqueIdentifier displayName! employeeNumber! employeeType departmentNumber
    carLicense preferredLanguage! roomNumber homePostalAddress personalTitle info drink/favouriteDrink host userClass
    buildingName co/friendlyCountryName organizationalStatus uniqueIdentifier documentIdentifier documentTitle
    documentVersion documentLocation documentPublisher ipServiceProtocol nisMapName pseudonym`,
  ascii: `mail/rfc822Mailbox dc/domainComponent/0.9.2342.19200300.100.1.25! associatedDomain gecos! ipHostNumber
    ipNetworkNumber! ipNetmaskNumber! macAddress email/emailAddress`,
  exact: 'labeledURI homeDirectory! loginShell! memberUid memberNisNetgroup nisNetgroupTriple nisMapEntry! bootFile',
  octets: 'userPassword jpegPhoto photo audio userCertificate cACertificate userSMIMECertificate userPKCS12',
  phone: `telephoneNumber mobile/mobileTelephoneNumber homePhone/homeTelephoneNumber pager/pagerTelephoneNumber
    facsimileTelephoneNumber/fax`,
  digits: 'x121Address internationaliSDNNumber',
  integer: `uidNumber! gidNumber! shadowLastChange! shadowMin! shadowMax! shadowWarning! shadowInactive! shadowExpire!
    shadowFlag! ipServicePort! ipProtocolNumber! oncRpcNumber!`,
  dn: `member uniqueMember owner seeAlso roleOccupant manager secretary distinguishedName aliasedObjectName!
    associatedName documentAuthor`,
  class: 'objectClass/2.5.4.0',
};

const OPERATIONAL: Partial<Record<Syntax, string>> = {
  text: `entryUUID! entryCSN! hasSubordinates! altServer supportedControl supportedExtension supportedFeatures
    supportedSASLMechanisms vendorName! vendorVersion! objectClasses attributeTypes matchingRules matchingRuleUse
    ldapSyntaxes dITContentRules dITStructureRules nameForms`,
  integer: 'supportedLDAPVersion numSubordinates!',
  time: 'createTimestamp! modifyTimestamp!',
  dn: 'creatorsName! modifiersName! entryDN! subschemaSubentry! namingContexts memberOf',
  class: 'structuralObjectClass!',
};

function* declared(
  table: Partial<Record<Syntax, string>>,
  operational: boolean,
): Iterable<[string, StandardAttribute]> {
  for (const [syntax, declarations] of Object.entries(table) as [Syntax, string][]) {
    for (const declaration of declarations.split(/\s+/)) {
      const names = declaration.replace('!', '').split('/');
      const attribute = { name: names[0] as string, syntax, single: declaration.endsWith('!'), operational };
      for (const name of names) yield [name.toLowerCase(), attribute];
    }
  }
}

const ATTRIBUTES = new Map([...declared(USER, false), ...declared(OPERATIONAL, true)]);

export function standardAttribute(name: string): StandardAttribute | undefined {
  return ATTRIBUTES.get(name.toLowerCase());
}
