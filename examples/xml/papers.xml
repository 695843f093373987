<papers xmlns:dc="http://purl.org/dc/elements/1.1/">
  <article key="a1"><dc:title>Reefs & lagoons</dc:title><year>2025</year></article>
  <book key="b1"><dc:title>Tides</dc:title><year>1998</year></book>
  <thesis key="t1"><dc:title>On <i>Acropora</i></dc:title><year>2026</year></thesis>
</papers>
