import { Command, Option } from 'commander';
import { VERSION } from '../version.js';
import {
  choiceOptions,
  learningOptions,
  limitOptions,
  PROXY_LIMITS,
  pluginOption,
  RECORDING_LIMITS,
  SERVING_LIMITS,
  secretOption,
  selectionOptions,
} from './options.js';
import { LOG_LEVELS, percentage, port, webAddress, wholeNumber } from './values.js';

const RECORDINGS = 'pcap or pcapng captures, HAR files or traces, gzipped or not';

/** Each command's code is imported when it runs, so that none pays for another's libraries. */
export function buildProgram(): Command {
  const program = new Command('sv')
    .description('Learns a stateful stand-in for a service from a recording of its traffic, and serves it.')
    .version(VERSION)
    .showHelpAfterError('Run the command with --help to see its options.')
    .addHelpText('after', examples('learn bank.pcap.gz -o bank.json', 'serve bank.json --port 8080'));
  for (const define of [learn, serve, record, importFiles, inspect, evaluate]) define(program);
  return program;
}

function learn(program: Command): void {
  const command = program
    .command('learn')
    .summary('learn a model from recordings')
    .description('Learns a model of one service. Hints in NAME.hints.yaml beside the model are used without asking.')
    .argument('<file...>', RECORDINGS)
    .requiredOption('-o, --output <model>', 'the model file to write')
    .addHelpText(
      'after',
      examples(
        'learn bank.pcap.gz -o bank.json',
        'learn site.har --service api.example.com --secret email -o api.json',
      ),
    )
    .action(async (files, flags) => (await import('../commands/learn.js')).learnCommand(files, flags));
  addOptions(command, learningOptions());
}

function serve(program: Command): void {
  const command = program
    .command('serve')
    .summary('serve models')
    .description('Serves models until stopped, and prints their addresses. Options overrule the configuration file.')
    .argument('[model...]', 'model files; a service is named after its file, up to the first dot')
    .option('-c, --config <file>', 'a configuration file in YAML or JSON')
    .option('-p, --port <n>', "the first model's port; the others follow (default: free ports)", port)
    .option('--host <address>', 'the address that services bind (default: 127.0.0.1)')
    .option('--public-url <url>', 'where clients reach the first model, if through a proxy', webAddress)
    .option('--state <place>', 'keep state in a folder or at a redis:// address (default: memory)')
    .option('--admin-port <n>', "the admin API's port (default: a free port)", port)
    .option('--admin-host <address>', 'its address; any but loopback needs the variable SV_ADMIN_TOKEN')
    .addOption(new Option('--log-level <level>', '(default: warn, or info with --config)').choices(LOG_LEVELS))
    .addHelpText(
      'after',
      examples(
        'serve bank.json --port 8080',
        'serve bank.json directory.json --state ./state',
        'serve --config sv.yaml',
      ),
    )
    .action(async (models, flags) => (await import('../commands/serve.js')).serveCommand(models, flags));
  addOptions(command, [...choiceOptions(), pluginOption(), ...limitOptions(SERVING_LIMITS)]);
}

function record(program: Command): void {
  const command = program
    .command('record')
    .summary('record a service through a proxy')
    .description('Passes traffic on to a real service unchanged, and appends it to a trace with its secrets replaced.')
    .requiredOption('--target <url>', 'the real service: http://, https://, ldap:// or ldaps://')
    .requiredOption('-o, --output <trace>', 'the trace file to write or add to')
    .option('-p, --port <n>', 'the port for clients (default: a free port)', port)
    .option('--host <address>', 'the address to bind (default: 127.0.0.1)')
    .option('--protocol <name>', "ldap, soap, rest or a plugin's (default: detected)")
    .option('--ca <file>', "the target's certificate authority, in PEM form")
    .option('--cert <file>', 'a client certificate, in PEM form')
    .option('--cert-key <file>', "the client certificate's private key")
    .addHelpText('after', examples('record --target ldaps://ldap.example.com --port 1389 -o directory.jsonl'))
    .action(async (flags) => (await import('../commands/record.js')).recordCommand(flags));
  addOptions(command, [secretOption(), pluginOption(), ...limitOptions(PROXY_LIMITS)]);
}

function importFiles(program: Command): void {
  const command = program
    .command('import')
    .summary('turn recordings into a trace without secrets')
    .description('Writes one trace, of as many services as the files hold, with its secrets replaced.')
    .argument('<file...>', RECORDINGS)
    .requiredOption('-o, --output <trace>', 'the trace file to write')
    .option('--json', 'print the counts as JSON')
    .addHelpText('after', examples('import monday.pcapng tuesday.har -o traffic.jsonl'))
    .action(async (files, flags) => (await import('../commands/import.js')).importCommand(files, flags));
  addOptions(command, [...selectionOptions(), secretOption(), pluginOption(), ...limitOptions(RECORDING_LIMITS)]);
}

function inspect(program: Command): void {
  program
    .command('inspect')
    .summary('say what a model has learned')
    .description('Prints the records, operations, guards and data rules of a model, and what stayed unexplained.')
    .argument('<model>', 'a model file')
    .addOption(new Option('--json', 'print it as JSON').conflicts(['dot', 'mermaid']))
    .addOption(new Option('--dot', 'print the state diagrams for Graphviz').conflicts('mermaid'))
    .option('--mermaid', 'print the state diagrams for Mermaid')
    .addOption(pluginOption().hideHelp())
    .addHelpText('after', examples('inspect bank.json', 'inspect bank.json --dot | dot -Tsvg > bank.svg'))
    .action(async (model, flags) => (await import('../commands/inspect.js')).inspectCommand(model, flags));
}

function evaluate(program: Command): void {
  const ofLearning = ['folds', 'method', 'key', 'k'];
  const command = program
    .command('evaluate')
    .summary('grade the learner on a recording, or a model against a newer one')
    .description('Cross-validates on the six grades. With --model, grades that model instead, to find drift.')
    .argument('<file...>', RECORDINGS)
    .option('--folds <n>', 'the number of folds (default: 10)', wholeNumber(2))
    .addOption(new Option('--model <model>', 'grade this model against the recording').conflicts(ofLearning))
    .option('--min-identical <percent>', 'exit with status 2 if fewer responses are identical', percentage)
    .option('--json', 'print the result as JSON')
    .option('--html <file>', 'also write the result as a self-contained web page')
    .addHelpText(
      'after',
      examples('evaluate bank.pcap.gz', 'evaluate tonight.jsonl --model bank.json --min-identical 99'),
    )
    .action(async (files, flags) => (await import('../commands/evaluate.js')).evaluateCommand(files, flags));
  addOptions(command, [...choiceOptions(), ...learningOptions()]);
}

function addOptions(command: Command, options: readonly Option[]): void {
  for (const option of options) command.addOption(option);
}

function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  sv ${command}`).join('\n')}`;
}
