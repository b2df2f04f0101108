#let data = json("report.json")
#let (ink, grey, rule, pale, blue) = ("1f2933", "5f6c7b", "d5dae0", "f5f7f9", "0b4f7c").map(rgb)
#let small(body, size: 7.2pt) = text(size, grey, body)

#set document(title: data.subject + " · " + data.title, author: data.author, date: none)
#set text(8.6pt, ink, font: "DejaVu Sans", lang: data.lang)
#set par(leading: 0.55em, spacing: 0.9em)
#show math.equation: set text(10pt)
#show heading: set text(blue)
#show heading.where(level: 1): it => block(
  width: 100%, above: 1.6em, below: 0.8em, sticky: true,
  inset: (bottom: 0.35em), stroke: (bottom: 0.5pt + rule), text(13pt, it.body),
)
#show heading.where(level: 2): set text(10pt, ink)
#show outline.entry.where(level: 1): set block(above: 1em)

// From MathML's tree.
#let formula(node) = {
  let (tag, ..parts) = node
  if tag == "mspace" { return h(0.17em) }
  if tag == "mtext" { return math.upright(text(parts.at(0))) }
  if tag == "mn" { return text(parts.at(0)) }
  if tag in ("mi", "mo") {
    let letters = parts.at(0)
    return if letters.clusters().len() == 1 { [#symbol(letters)] } else { math.upright(text(letters)) }
  }
  let own = parts.map(formula)
  if tag == "mfrac" { math.frac(..own) }
  else if tag == "msqrt" { math.sqrt(own.join()) }
  else if tag == "msub" { math.attach(own.at(0), br: own.at(1)) }
  else if tag == "msup" { math.attach(own.at(0), tr: own.at(1)) }
  else if tag == "msubsup" { math.attach(own.at(0), br: own.at(1), tr: own.at(2)) }
  else if tag == "mover" { math.overline(own.at(0)) }
  else if tag not in ("math", "mrow", "mstyle") { panic(tag) }
  else if own.len() == 0 { [] }
  else if parts.first() == ("mo", "(") and parts.last() == ("mo", ")") { math.lr(own.join()) }
  else { own.join() }
}
#let inline(node) = math.equation(formula(node))
// A formula does not break, so one that is too wide shrinks.
#let fitted(body, room) = context {
  let width = measure(body).width
  box(if width > room { scale(room / width * 100%, reflow: true, box(width: width + 1pt, body)) } else { body })
}
#let caption(it) = small(size: 8pt)[#strong(it.label) #it.caption]

#let tabulated(it) = {
  let size = if it.numeric.len() > 11 { 6.4pt } else if it.numeric.len() > 8 { 7pt } else { 7.8pt }
  set text(size, hyphenate: false)
  show math.equation: set text(size * 1.2)
  block(sticky: true, below: 0.5em, above: 1.4em, caption(it))
  block(breakable: it.rows.len() > 12, below: 1.4em, table(
    columns: it.shares.map(share => share * 1fr),
    align: it.numeric.map(each => if each { right } else { left }),
    inset: (x, y) => (left: if x > 0 and not it.numeric.at(x) { 7pt } else { 2pt }, right: 2pt, y: 3.2pt),
    stroke: (x, y) => (top: if y <= 1 { 0.7pt + ink } else { 0.4pt + rule }, bottom: 0.4pt + rule),
    table.header(..it.titles.map(((title, sign, unit)) => [
      #text(0.92em, strong(title)) #if sign != none { inline(sign) } #if unit != "" [\ #text(grey, unit)]
    ])),
    ..it.rows.map(row => row.map(((words, colour)) => table.cell(
      breakable: false, if colour == none { words } else { text(rgb(colour), words) },
    ))).flatten(),
  ))
}

#let worked(it) = block(above: 1.3em, below: 1.3em, inset: (left: 7pt), stroke: (left: 1.2pt + rule), {
  block(sticky: true)[#strong(it.title) #small(it.units)]
  block(breakable: it.inputs.len() > 20, sticky: true, inset: (bottom: 6pt), grid(
    columns: (auto, 1fr, auto, 1fr), column-gutter: 7pt, row-gutter: 5pt,
    ..it.inputs.map(((sign, value, label)) => ([#inline(sign) = #text(8pt, value)], small(label))).flatten(),
  ))
  for step in it.steps {
    block(breakable: false, spacing: 0pt, inset: (y: 5pt), stroke: (top: 0.4pt + rule), grid(
      columns: (112pt, 1fr), column-gutter: 7pt, align: horizon,
      small[#step.label #if step.source != "" [\ #emph(step.source)]],
      {
        set par(leading: 0.8em)
        set text(top-edge: "bounds", bottom-edge: "bounds")
        show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
        let (sign, ..sides) = step.sides
        (
          inline(sign),
          ..sides.map(side => fitted($= display(#formula(side))$, 370pt)),
          ..step.results.map(result => box[\= #strong(result)]),
        ).join(" ")
        if step.conditions.len() > 0 {
          text(grey)[ #h(6pt) #it.since #step.conditions.map(each => fitted(inline(each), 370pt)).join("; ")]
        }
      },
    ))
  }
})

#set page("us-letter", margin: (x: 19mm, y: 20mm))
#v(22%)
#text(13pt, blue, strong(data.title))
#block(width: 100%, inset: (bottom: 10pt), stroke: (bottom: 1.5pt + blue), text(26pt, strong(data.subject)))
#text(grey, data.facts)
#v(1fr)
#table(
  columns: (auto, 1fr), inset: (x: 0pt, y: 9pt), column-gutter: 14pt,
  stroke: (x, y) => if x == 1 { (bottom: 0.5pt + rule) },
  ..data.fields.map(((name, value)) => (text(grey, name), text(if value.len() == 64 { 8pt } else { 10pt }, value))).flatten(),
)
#v(12%)

#set page(footer: context small[#data.subject · #data.footer #h(1fr) #counter(page).display("1 / 1", both: true)])
#outline(title: data.contents, depth: 2)
#pagebreak()

#for it in data.blocks {
  if it.kind == "heading" { heading(level: it.level, it.text) }
  else if it.kind == "paragraph" { par(it.text) }
  else if it.kind == "points" {
    block(sticky: true, above: 1.2em, strong(it.title))
    list(..it.items)
  } else if it.kind == "finding" {
    let tone = rgb(it.colour)
    block(breakable: false, fill: pale, inset: 7pt, spacing: 5pt, stroke: (left: 3pt + tone), grid(
      columns: (105pt, 1fr), column-gutter: 8pt, strong(it.question),
      { set par(spacing: 0.65em); par(text(9.6pt, tone, strong(it.answer))); it.details.map(par).join() },
    ))
  } else if it.kind == "figure" {
    block(breakable: false, width: 100%, spacing: 1.3em, { align(center, image(it.picture, alt: it.caption)); caption(it) })
  } else if it.kind == "table" { tabulated(it) }
  else { worked(it) }
}
