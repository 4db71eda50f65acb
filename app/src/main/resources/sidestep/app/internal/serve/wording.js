// The robot words its complaints for someone who is editing its files. This rewords them for someone at the page.
const SOURCE = /(^|(?<=[\s(]))(request|--set|\S+\.\w+:\d+): /g;
const SETTING =
  /\[+[a-z_.]+\]+|\b[a-z_.]+ = |\b[a-z]+_[a-z_]+\b|\b[a-z]{3,}\.[a-z]{3,}\b(?<!\.(csv|yaml|toml|pgm|png))| --[a-z]/;
const SUBJECTS = [
  [/^\[+(route\.)?waypoints?\W*(\d+)\]+/, 'point $2'],
  [/^\[+(route\.)?waypoints?\]+/, 'a point of the route'],
  [/^\[+([a-z]+)[^\s]*\]/, 'the $1'],
  [/^(?:[^\s.]+\.)*([a-z]+) = ("[^"]*"|\S+)/, 'the $1 $2'],
];

export const sentence = (text) => text.replace(/^./, (first) => first.toUpperCase()).replace(/(?<![.…?])$/, '.');

export function reword(complaint) {
  const bare = SUBJECTS.reduce((text, [from, to]) => text.replace(from, to), complaint.replace(SOURCE, ''));
  // What is wrong comes first. The remedies follow, and those that need an editor or a terminal are dropped.
  const [fault, ...remedies] = bare.split(/(?=; |, or (?:set|change|raise|lower|add|give|test|write)\b)/);
  const kept = remedies.filter((each) => !SETTING.test(each) && !/\bsidestep [a-z]/.test(each));
  const plain = fault
    .replace(/\[+([a-z_.]+)\]+/g, '$1')
    .replace(/(?<!\S)[a-z]+(_[a-z]+)+\b/g, (key) => key.replaceAll('_', ' '));
  return sentence(plain + kept.join('').replace(/^, or /, '; '));
}
