<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="Mocha Tests" time="0.001" tests="2" failures="0">
  <testsuite name="Root Suite" timestamp="2026-12-20T02:27:58" tests="0" time="0.000" failures="0">
  </testsuite>
  <testsuite name="rig" timestamp="2026-12-20T02:27:58" tests="2" file="rig.test.js" time="0.001" failures="0">
    <testcase name="rig trips" time="0.000" classname="trips">
    </testcase>
    <testcase name="rig resets" time="0.000" classname="resets">
    </testcase>
  </testsuite>
</testsuites>