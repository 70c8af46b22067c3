<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="Mocha Tests" time="0.002" tests="2" failures="1">
  <testsuite name="Root Suite" timestamp="2026-12-20T02:27:52" tests="0" time="0.000" failures="0">
  </testsuite>
  <testsuite name="rig" timestamp="2026-12-20T02:27:52" tests="2" file="rig.test.js" time="0.002" failures="1">
    <testcase name="rig trips" time="0.000" classname="trips">
    </testcase>
    <testcase name="rig resets" time="0.000" classname="resets">
    </testcase>
    <testcase name="rig &quot;after all&quot; hook for &quot;resets&quot;" time="0.000" classname="&quot;after all&quot; hook for &quot;resets&quot;">
      <failure message="leak" type="Error"><![CDATA[Error: leak]]></failure>
    </testcase>
  </testsuite>
</testsuites>