<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="2" failures="0" disabled="0" errors="0" time="0" timestamp="2026-12-20T02:28:11.190" name="AllTests">
  <testsuite name="rig" tests="2" failures="0" disabled="0" skipped="0" errors="0" time="0" timestamp="2026-12-20T02:28:11.190">
    <testcase name="trips" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.190" classname="rig" />
    <testcase name="resets" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.190" classname="rig" />
  </testsuite>
</testsuites>
