<feed>
  <item><title>Saw</title><price currency="EUR">12</price></item>
  <item><title>Nuts & bolts</title><price currency="EUR">4.50</price></item>
  <item><title>Hammer<price currency="EUR">9</price></item>
  <item><title>Drill</title></title><price currency="USD">60</price></item>
</feed>
