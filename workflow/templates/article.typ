// The look of the article. Only fonts that come with Typst are used.
#let accent = rgb("#00568c")
#let soft = rgb("#545e69")
#let inks = (holds: "#00543c", corrected: "#8a5200", refuted: "#8a2c00", failed: "#b00020")

#let verdict(name) = text(fill: rgb(inks.at(name)), weight: if name == "holds" { 400 } else { 700 }, name)

#let aside(body) = text(size: 9pt, fill: soft, body)

#let status(body) = h(1fr) + box(aside(text(weight: 400, body)))

#let provenance(body) = par(justify: false, aside(body))

#let statement(body) = block(
  width: 100%, breakable: false, inset: (left: 9pt, y: 3pt), stroke: (left: 1.2pt + luma(200)), body,
)

#let alarm(body) = block(width: 100%, inset: 9pt, stroke: 1.5pt + rgb(inks.failed), body)

#let abstract(body) = block(width: 100%, inset: 11pt, fill: rgb("#f3f6f8"), radius: 2pt, text(size: 9.8pt, body))

#let title-block(title, subtitle, byline) = {
  set par(justify: false)
  text(size: 20pt, weight: 700, fill: accent, hyphenate: false, title)
  block(above: 0.9em, text(size: 12pt, subtitle))
  block(above: 1.3em, below: 1.4em, byline)
}

#let article(body) = {
  set document(title: "A reproduction of Loh (2005)", author: "The paper-repro project", date: none)
  set page(paper: "a4", margin: (x: 2.5cm, top: 2.4cm, bottom: 2.5cm), footer: context {
    aside[A reproduction of Loh (2005) #h(1fr) #counter(page).display()]
  })
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "GB")
  set par(justify: true, leading: 0.58em, spacing: 0.85em)
  show link: set text(fill: accent)
  show raw: set text(size: 8.4pt)
  show raw.where(block: true): block.with(width: 100%, inset: 7pt, fill: luma(246))

  show heading: set par(justify: false)
  show heading: set block(above: 1.5em, below: 0.8em)
  show heading.where(level: 1): set text(size: 13pt, fill: accent)
  show heading.where(level: 2): set text(size: 11pt)
  show heading.where(level: 3): set text(size: 10.5pt, style: "italic", weight: 400)

  set table(inset: (x: 5pt, y: 3.2pt), stroke: (_, y) => (top: if y < 2 { 0.6pt } else { 0.25pt + luma(205) }, bottom: 0.6pt))
  set table.cell(breakable: false)
  show table: set text(size: 9.2pt)
  show table: set par(justify: false)
  show table.cell.where(y: 0): strong
  show figure: set block(above: 1.3em, below: 1.3em)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.where(kind: table): set block(breakable: true)
  show figure.where(kind: image): set figure(placement: auto)
  set figure.caption(separator: ". ")
  show figure.caption: it => block(width: 100%, sticky: it.position == top, align(left, text(size: 9.2pt)[
    *#it.supplement #context it.counter.display(it.numbering).* #it.body
  ]))

  // A display cannot break, so one that is wider than the text is shrunk to fit.
  show math.equation.where(block: true): it => layout(room => {
    let width = measure(it).width
    if width <= room.width { align(center, it) } else {
      scale(room.width / width * 100%, reflow: true, box(width: width, it))
    }
  })
  body
}
