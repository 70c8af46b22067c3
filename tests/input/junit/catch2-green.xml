<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="c" errors="0" failures="0" tests="7" hostname="tbd" time="0.000" timestamp="2026-12-20T02:28:36Z">
    <testcase classname="c.global" name="trips" time="0.000" status="run"/>
    <testcase classname="c.global" name="resets" time="0.000" status="run"/>
    <testcase classname="c.global" name="resets/cold" time="0.000" status="run"/>
    <testcase classname="c.global" name="resets/warm" time="0.000" status="run"/>
    <system-out/>
    <system-err/>
  </testsuite>
</testsuites>
