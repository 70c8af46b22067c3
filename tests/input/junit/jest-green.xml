<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="jest tests" tests="2" failures="0" errors="0" time="0.602">
  <testsuite name="rig" errors="0" failures="0" skipped="0" timestamp="2026-12-20T02:27:41" time="0.517" tests="2">
    <testcase classname="rig trips" name="rig trips" time="0.001">
    </testcase>
    <testcase classname="rig resets" name="rig resets" time="0.001">
    </testcase>
  </testsuite>
</testsuites>