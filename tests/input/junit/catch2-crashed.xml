<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite errors="0" failures="1" tests="5" hostname="tbd" time="0.000" timestamp="2026-12-20T02:28:36Z">
    <testcase classname="c.global" name="trips" time="0.000" status="run"/>
    <testcase classname="c.global" name="resets" time="0.000" status="run">
      <error message="{Unknown expression after the reported line}">
FAILED:
  {Unknown expression after the reported line}
SIGABRT - Abort (abnormal termination) signal
at body.h:5
      </error>
    </testcase>
    <system-out/>
    <system-err/>
  </testsuite>
</testsuites>