<Events>
  <Event xmlns="http://schemas.microsoft.com/win/2004/08/events/event">
    <System><EventID>4624</EventID><TimeCreated SystemTime="2026-03-02T08:01:12Z"/></System>
    <EventData><Data Name="TargetUserName">svc-backup</Data><Data Name="IpAddress">192.0.2.7</Data></EventData>
  </Event>
  <Event xmlns="http://schemas.microsoft.com/win/2004/08/events/event">
    <System><EventID>4625</EventID><TimeCreated SystemTime="2026-03-02T08:03:40Z"/></System>
    <EventData><Data Name="TargetUserName">admin</Data><Data Name="Status">0xc000006d</Data><Data Name="IpAddress">192.0.2.9</Data></EventData>
  </Event>
</Events>
