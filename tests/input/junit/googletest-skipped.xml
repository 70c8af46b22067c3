<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="2" failures="0" disabled="0" errors="0" time="0.004" timestamp="2026-12-20T02:28:11.227" name="AllTests">
  <testsuite name="rig" tests="2" failures="0" disabled="0" skipped="1" errors="0" time="0" timestamp="2026-12-20T02:28:11.232">
    <testcase name="trips" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.232" classname="rig" />
    <testcase name="resets" file="g.cpp" line="5" status="run" result="skipped" time="0" timestamp="2026-12-20T02:28:11.232" classname="rig">
      <skipped message="g.cpp:5&#x0A;"><![CDATA[g.cpp:5
]]></skipped>
    </testcase>
  </testsuite>
</testsuites>
