// The look of the PDF report. Everything that it prints comes from report.json as strings, never as markup.
#let data = json("report.json")
#let ink = rgb("22262b")
#let muted = rgb("5d636b")
#let rule = rgb("d8d5cf")
#let accent = rgb(data.tones.plain)

#set document(title: data.title, author: data.author)
#set text(
  font: ("Libertinus Serif", ..data.fonts), fallback: false, size: 10pt, fill: ink,
  lang: data.language, region: if data.language == "en" { "gb" }, number-type: "lining", ligatures: false,
)
#set par(leading: 0.55em, spacing: 0.9em)
#set list(indent: 2pt, spacing: 0.7em, marker: text(fill: accent)[•])
#set page(
  paper: data.paper,
  margin: (x: 20mm, top: 21mm, bottom: 20mm),
  header: context if here().page() > 1 {
    set text(8.5pt, fill: muted)
    grid(
      columns: (2fr, 1fr, auto), column-gutter: 6pt, align: (left + bottom, right + bottom, bottom),
      data.running, data.mark, if data.logo != none { image(data.logo.path, width: data.logo.width * 0.4mm) },
    )
  },
  footer: context {
    set text(8.5pt, fill: muted)
    let count = data.words.at("Page {page} of {pages}")
      .replace("{page}", str(counter(page).get().first())).replace("{pages}", str(counter(page).final().first()))
    grid(columns: (1fr, auto), column-gutter: 8pt, data.footer, count)
  },
)
// A word too long for its column may break anywhere.
#show regex("[!-~À-ž]{21,}"): word => word.text.clusters().map(box).join()

#show heading.where(level: 1): it => block(
  width: 100%, above: 24pt, below: 10pt, sticky: true, inset: (bottom: 5pt), stroke: (bottom: 0.6pt + accent),
  text(15pt, fill: accent, weight: "semibold", {
    if it.numbering != none { box(width: 9mm, counter(heading).display()) }
    it.body
  }),
)
#show heading.where(level: 2): it => block(
  above: 16pt, below: 8pt, sticky: true, text(11.5pt, fill: accent, weight: "semibold", it.body),
)

#let small-label(words) = text(7.5pt, fill: muted, tracking: 0.5pt, upper(words))

#let caption(name, words) = {
  counter(name).step()
  text(9pt)[#text(fill: accent, weight: "semibold")[#name #context counter(name).display().] #words]
}

#let entry((words, is-flagged)) = if is-flagged {
  text(fill: rgb(data.tones.error), weight: "bold", words)
} else { words }

#let is-long(rows) = rows.len() > 9 or rows.join().map(cell => cell.first().len()).sum() > 900

#let ruled(it, rows) = table(
  // The last column is empty, and takes what the others do not need.
  columns: (..it.shares.map(share => share * 100%), 1fr),
  align: (x, y) => (if it.numeric.at(x, default: false) { right } else { left }) + (if y == 0 { bottom } else { top }),
  inset: (x, y) => if x == it.shares.len() { 0pt } else {
    (left: 3pt, right: if it.numeric.at(x) { 6pt } else { 3pt }, y: 3.1pt)
  },
  stroke: (x, y) => (bottom: if y == 0 { 0.6pt + accent } else { 0.3pt + rule }),
  fill: (x, y) => if y == 0 { rgb(data.tints.plain) },
  table.header(..it.headers.map(words => text(weight: "semibold", words)), []),
  ..rows.enumerate().map(((at, row)) => if at in it.headings {
    (table.cell(colspan: row.len() + 1, align: left, text(fill: accent, weight: "semibold", row.first().first())),)
  } else { (..row.map(entry), []) }).join(),
)

#let data-table(it) = block(
  above: if it.caption == "" { 8pt } else { 13pt }, below: 11pt, breakable: is-long(it.rows) and not it.folded,
  {
    if it.caption != "" { block(sticky: true, below: 5pt, caption(data.words.Table, it.caption)) }
    set text(8.5pt, number-width: "tabular")
    set par(leading: 0.4em)
    set table.cell(breakable: it.rows.any(row => row.any(cell => cell.first().len() > 600)))
    if it.folded {
      let half = calc.ceil(it.rows.len() / 2)
      grid(columns: (1fr, 1fr), column-gutter: 5mm, ruled(it, it.rows.slice(0, half)), ruled(it, it.rows.slice(half)))
    } else { ruled(it, it.rows) }
  },
)

#let callout(it, size) = block(
  width: 100%, breakable: it.text.len() > 1000, above: 10pt, below: 10pt, inset: (x: 10pt, y: 8pt),
  fill: rgb(data.tints.at(it.tone)), stroke: (left: 3pt + rgb(data.tones.at(it.tone))),
  {
    if it.title != "" { block(below: 8pt, text(size, weight: "semibold", it.title)) }
    if it.text != "" { text(10pt, it.text) }
  },
)

#let key-figures(it) = grid(
  columns: it.entries.map(_ => 1fr),
  inset: (x, y) => (left: if x > 0 { 9pt } else { 0pt }, right: 6pt, y: 2pt),
  stroke: (x, y) => if x > 0 { (left: 0.4pt + rule) },
  ..it.entries.map(((name, figure, words)) => stack(
    spacing: 6pt,
    text(9pt, fill: muted, name),
    text(15pt, fill: accent, weight: "semibold", figure),
    par(leading: 0.4em, text(9pt, words)),
  )),
)

#let signatures(it) = block(breakable: false, above: 22pt, grid(
  columns: it.entries.map(_ => 1fr), column-gutter: 12mm, row-gutter: (6pt, 16mm, 0pt),
  ..it.entries.map(entry => small-label(entry.first())),
  ..it.entries.map(entry => if entry.last() == "" { box(width: 100%, height: 6mm, stroke: (bottom: 0.3pt + rule)) } else { entry.last() }),
  ..it.entries.map(_ => block(
    width: 100%, stroke: (top: 0.5pt + ink), inset: (top: 4pt), text(8.5pt, fill: muted)[#data.words.at("Signature and date")],
  )),
))

#let show-block(it, is-first-page: false) = {
  if it.kind == "Heading" {
    heading(level: 2, numbering: none, outlined: false, it.text)
  } else if it.kind == "Paragraph" {
    if it.style == "note" {
      par(text(9pt, fill: muted, it.text))
    } else if it.style == "lead" {
      block(sticky: true, text(9pt, fill: muted, it.text))
    } else if it.style == "formula" {
      block(inset: (left: 4pt), above: 7pt, below: 7pt, text(9.5pt, it.text))
    } else { par(it.text) }
  } else if it.kind == "Bullets" {
    list(..it.items)
  } else if it.kind == "Callout" {
    callout(it, if is-first-page { 14pt } else { 10.5pt })
  } else if it.kind == "KeyFigures" {
    block(breakable: false, above: 14pt, below: 14pt, key-figures(it))
  } else if it.kind == "Facts" {
    block(grid(
      columns: (42mm, 1fr), column-gutter: 6pt, row-gutter: 6.5pt,
      ..it.entries.map(((name, words)) => (text(fill: muted, name), words)).join(),
    ))
  } else if it.kind == "Table" {
    data-table(it)
  } else if it.kind == "Figure" {
    block(breakable: false, above: 10pt, below: 12pt, {
      image(it.path, width: 100%, alt: it.caption)
      block(above: 5pt, caption(data.words.Figure, it.caption))
    })
  } else if it.kind == "Photographs" {
    for pair in it.photographs.chunks(2) {
      block(breakable: false, below: 14pt, grid(
        columns: (1fr, 1fr), column-gutter: 6mm, row-gutter: 6pt,
        ..pair.map(one => grid.cell(y: 0, align: bottom, image(one.path, width: one.width * 1mm))),
        ..pair.map(one => grid.cell(y: 1, caption(data.words.Photograph, one.caption))),
      ))
    }
  } else if it.kind == "Signatures" {
    signatures(it)
  }
}

#if data.office != "" or data.address != "" or data.logo != none {
  v(-7mm)
  block(below: 12pt, width: 100%, inset: (bottom: 7pt), stroke: (bottom: 0.8pt + accent), grid(
    columns: (1fr, auto), column-gutter: 10pt, align: bottom,
    stack(spacing: 5pt, text(12pt, fill: accent, weight: "semibold", data.office), text(9pt, fill: muted, data.address)),
    if data.logo != none { image(data.logo.path, width: data.logo.width * 1mm) },
  ))
}
#block(below: 10pt, small-label(data.kicker))
#block(below: 11pt, par(leading: 0.6em, text(
  if data.title.len() > 60 { 16pt } else { 21pt }, fill: accent, weight: "semibold", data.title,
)))
#block(below: 14pt, text(9.5pt, data.identity.map(((name, words)) => {
  let entry = [#text(fill: muted, name.replace(" ", "\u{a0}"))~~#words]
  if words.len() < 50 { box(entry) } else { entry }
}).join(h(14pt, weak: true) + " ")))
#for it in data.sections.first().blocks { show-block(it, is-first-page: true) }
#metadata(none) <conclusions-end>

#if data.sections.len() > 1 {
  context if query(<conclusions-end>).first().location().page() == 1 { pagebreak() }
  heading(outlined: false)[#data.words.Contents]
  set outline.entry(fill: text(fill: rule, repeat(gap: 2pt)[.]))
  outline(title: none, depth: 1)
}
#set heading(numbering: "1")
#for section in data.sections.slice(1) {
  heading(section.title)
  for (it, next) in section.blocks.zip((..section.blocks.slice(1), (kind: ""))) {
    // A signature stays with what it signs, and a result with its working.
    let opens = next.kind in ("Table", "Bullets", "Figure") and it.kind == "Paragraph" and it.style == "body"
    let is-trace = it.kind == "Table" and it.caption == "" and it.rows.len() < 6 and next.at("caption", default: none) == ""
    let leads-on = opens or is-trace or next.kind == "Signatures" or next.at("style", default: "") == "formula"
    if leads-on { block(sticky: true, show-block(it)) } else { show-block(it) }
  }
}
