<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="3" failures="0" disabled="1" errors="0" time="0" timestamp="2026-12-20T02:28:11.277" name="AllTests">
  <testsuite name="rig" tests="2" failures="0" disabled="0" skipped="0" errors="0" time="0" timestamp="2026-12-20T02:28:11.277">
    <testcase name="trips" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.277" classname="rig" />
    <testcase name="resets" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.277" classname="rig" />
  </testsuite>
  <testsuite name="panel" tests="1" failures="0" disabled="1" skipped="0" errors="0" time="0" timestamp="1970-01-01T00:00:00.000">
    <testcase name="DISABLED_dims" file="g.cpp" line="6" status="notrun" result="suppressed" time="0" timestamp="1970-01-01T00:00:00.000" classname="panel" />
  </testsuite>
</testsuites>
