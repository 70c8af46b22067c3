<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="2" failures="1" disabled="0" errors="0" time="0" timestamp="2026-12-20T02:28:11.226" name="AllTests">
  <testsuite name="rig" tests="2" failures="1" disabled="0" skipped="0" errors="0" time="0" timestamp="2026-12-20T02:28:11.226">
    <testcase name="trips" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.226" classname="rig" />
    <testcase name="resets" file="g.cpp" line="5" status="run" result="completed" time="0" timestamp="2026-12-20T02:28:11.226" classname="rig">
      <failure message="g.cpp:5&#x0A;Value of: is(&quot;failed&quot;)&#x0A;  Actual: true&#x0A;Expected: false" type=""><![CDATA[g.cpp:5
Value of: is("failed")
  Actual: true
Expected: false]]></failure>
    </testcase>
  </testsuite>
</testsuites>
