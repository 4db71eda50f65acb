// The robot words its complaints for someone who is editing its files. This rewords them for someone at the page.
const SOURCE = /\b(request|\S+\.\w+:\d+): /g;
const SUBJECTS = [
  // The reason is on the page already.
  [/^the robot is disarmed.*/, 're-arm the robot first'],
  [/^\[+\S*waypoints?\W*(\d+)\]+/, 'point $1'],
  [/^\[+\S*waypoints?\]+/, 'a point of the route'],
  [/^\[+([a-z]+)\S*\]/, 'the $1'],
  [/^(?:[a-z]+(?: \d+)?\.)*([a-z]+) = ("[^"]*"|\S+)/, 'the $1 $2'],
];
const REMEDY = /(?=; |, or (?:set|change|raise|lower|add|write)\b)/;
/** A table, a key with its value, a key with an underscore or a dot, or a route of the API. */
const SETTING = /\[[a-z_.]+\]|\w = |(^|\s)[a-z]+[_.][a-z]{3,}|\/api\//;

export function reword(complaint) {
  const bare = SUBJECTS.reduce((text, [from, to]) => text.replace(from, to), complaint.replace(SOURCE, ''));
  // What is wrong comes first. The remedies follow, and those that name a setting are dropped.
  const [fault, ...remedies] = bare.split(REMEDY);
  const plain = fault
    .replace(/\[+([a-z_.]+)\]+/g, '$1')
    .replace(/(^|\s)[a-z]+(_[a-z]+)+\b/g, (key) => key.replaceAll('_', ' '));
  const kept = remedies.filter((each) => !SETTING.test(each)).join('');
  return (plain + kept.replace(/^, or /, '; ')).replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, '.');
}
