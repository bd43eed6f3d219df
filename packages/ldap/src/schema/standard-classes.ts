export interface StandardClass {
  readonly name: string;
  /** From `top` down, without the class itself. */
  readonly superclasses: readonly string[];
  /** Inherited attributes included. */
  readonly required: readonly string[];
  readonly structural: boolean;
}

type Declaration = readonly [name: string, required?: string, superclass?: string];

/** The object classes of RFC 2307, 2798, 4512, 4519 and 4524, each after its superclass. */
const STRUCTURAL: readonly Declaration[] = [
  ['person', 'sn cn'],
  ['organizationalPerson', '', 'person'],
  ['inetOrgPerson', '', 'organizationalPerson'],
  ['residentialPerson', 'l', 'person'],
  ['organization', 'o'],
  ['organizationalUnit', 'ou'],
  ['organizationalRole', 'cn'],
  ['groupOfNames', 'member cn'],
  ['groupOfUniqueNames', 'uniqueMember cn'],
  ['country', 'c'],
  ['locality'],
  ['device', 'cn'],
  ['applicationProcess', 'cn'],
  ['account', 'uid'],
  ['document', 'documentIdentifier'],
  ['documentSeries', 'cn'],
  ['domain', 'dc'],
  ['room', 'cn'],
  ['alias', 'aliasedObjectName'],
  ['posixGroup', 'cn gidNumber'],
  ['ipService', 'cn ipServicePort ipServiceProtocol'],
  ['ipNetwork', 'cn ipNetworkNumber'],
  ['nisNetgroup', 'cn'],
  ['nisMap', 'nisMapName'],
  ['nisObject', 'cn nisMapEntry nisMapName'],
];

const AUXILIARY: readonly Declaration[] = [
  ['dcObject', 'dc'],
  ['uidObject', 'uid'],
  ['extensibleObject'],
  ['labeledURIObject'],
  ['simpleSecurityObject', 'userPassword'],
  ['domainRelatedObject', 'associatedDomain'],
  ['posixAccount', 'cn uid uidNumber gidNumber homeDirectory'],
  ['shadowAccount', 'uid'],
  ['ipHost', 'cn ipHostNumber'],
  ['ieee802Device'],
  ['bootableDevice'],
];

const CLASSES = new Map<string, StandardClass>([
  ['top', { name: 'top', superclasses: [], required: [], structural: false }],
]);
for (const declarations of [STRUCTURAL, AUXILIARY]) {
  for (const [name, required, superclass = 'top'] of declarations) {
    const above = standardClass(superclass) as StandardClass;
    CLASSES.set(name.toLowerCase(), {
      name,
      superclasses: [...above.superclasses, above.name],
      required: [...above.required, ...(required ? required.split(' ') : [])],
      structural: declarations === STRUCTURAL,
    });
  }
}

export function standardClass(name: string): StandardClass | undefined {
  return CLASSES.get(name.toLowerCase());
}

/** The classes together with those they inherit from, each once and after its superclasses. */
export function withSuperclasses(classes: readonly string[]): string[] {
  const names = classes.flatMap((name) => [...(standardClass(name)?.superclasses ?? ['top']), name]);
  return [...new Map(names.map((name) => [name.toLowerCase(), name])).values()];
}

/** The most derived structural class. A class outside the standards counts as one only if there is no other. */
export function structuralClass(classes: readonly string[]): string | undefined {
  const structural = withSuperclasses(classes).findLast((name) => standardClass(name)?.structural);
  return structural ?? classes.find((name) => !standardClass(name));
}
