<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="cart">
    <properties><property name="os" value="linux"/></properties>
    <testcase name="adds" time="0.02"/>
    <testcase name="pays" time="1.5"><failure message="no card"/></testcase>
  </testsuite>
  <testsuite name="search">
    <properties><property name="os" value="windows"/></properties>
    <testcase name="finds" time="0.25"><error message="timed out"/></testcase>
  </testsuite>
</testsuites>
