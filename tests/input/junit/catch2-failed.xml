<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="c" errors="0" failures="2" tests="7" hostname="tbd" time="0.000" timestamp="2026-12-20T02:28:36Z">
    <testcase classname="c.global" name="trips" time="0.000" status="run"/>
    <testcase classname="c.global" name="resets" time="0.000" status="run">
      <failure message="!is(&quot;failed&quot;)" type="CHECK">
FAILED:
  CHECK( !is("failed") )
with expansion:
  false
at body.h:5
      </failure>
      <failure message="!is(&quot;failed&quot;)" type="CHECK">
FAILED:
  CHECK( !is("failed") )
with expansion:
  false
at body.h:5
      </failure>
    </testcase>
    <testcase classname="c.global" name="resets/cold" time="0.000" status="run"/>
    <testcase classname="c.global" name="resets/warm" time="0.000" status="run"/>
    <system-out/>
    <system-err/>
  </testsuite>
</testsuites>
