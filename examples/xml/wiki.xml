<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/">
  <siteinfo><sitename>Islands</sitename></siteinfo>
  <page>
    <title>Atoll</title>
    <ns>0</ns>
    <revision><timestamp>2026-01-05T10:00:00Z</timestamp><contributor><username>Mira</username></contributor><text>A reef.</text></revision>
    <revision><timestamp>2026-02-11T08:30:00Z</timestamp><contributor><ip>192.0.2.7</ip></contributor><text>A reef around a lagoon.</text></revision>
  </page>
  <page>
    <title>Talk:Atoll</title>
    <ns>1</ns>
    <revision><timestamp>2026-02-12T09:00:00Z</timestamp><contributor><username>Mira</username></contributor><text>Thanks!</text></revision>
  </page>
</mediawiki>
