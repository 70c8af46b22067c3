<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="2" failures="0" disabled="0" errors="0" time="0" timestamp="2026-12-20T02:28:11.233" name="AllTests">
  <testsuite name="rig" tests="2" failures="0" disabled="0" skipped="0" errors="0" time="0" timestamp="2026-12-20T02:28:11.233">
    <testcase name="trips" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.233" classname="rig" />
    <testcase name="resets" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.233" classname="rig" />
  </testsuite>
  <testsuite name="NonTestSuiteFailure" tests="1" failures="1" disabled="0" skipped="0" errors="0" time="0" timestamp="1970-01-01T00:00:00.000">    <testcase name="" status="run" result="completed" classname="" time="0" timestamp="1970-01-01T00:00:00.000">
      <failure message="g.cpp:3&#x0A;Failed&#x0A;leak" type=""><![CDATA[g.cpp:3
Failed
leak]]></failure>
    </testcase>
  </testsuite>
</testsuites>
