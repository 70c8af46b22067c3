<?xml version="1.0" encoding="UTF-8" ?>
<testsuites>
  <testsuite name="rig" time="0.000" tests="2" failures="1" errors="0" skipped="0" >
    <testcase name="trips" time="0.000" >
    </testcase>
    <testcase name="resets" time="0.000" >
      <failure><![CDATA[strcmp(getenv("M"),"failed")
m.c:7: error: Failure!]]></failure>
    </testcase>
  </testsuite>
</testsuites>
