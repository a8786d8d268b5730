# Give `args`, such as [--model, en.wfst, --dictionary, en_US, --words, .words].
- id: wfst-spell
  name: spelling
  description: Reports misspelt words in text, markup and comments.
  entry: wfst-tagger spell
  language: python
  types: [text]
  require_serial: true
- id: wfst-spell-fix
  name: spelling, with the sure corrections
  description: Also mends the misspellings that are beyond doubt.
  entry: wfst-tagger spell --fix --in-place
  language: python
  types: [text]
  require_serial: true
