<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="jest tests" tests="2" failures="0" errors="0" time="0.639">
  <testsuite name="rig" errors="0" failures="0" skipped="0" timestamp="2026-12-20T02:27:51" time="0.533" tests="2">
    <testcase classname="rig trips" name="rig trips" time="0.001">
    </testcase>
    <testcase classname="rig resets" name="rig resets" time="0">
    </testcase>
    <testcase classname=" Test execution failure: could be caused by test hooks like &apos;afterAll&apos;." name=" Test execution failure: could be caused by test hooks like &apos;afterAll&apos;." time="0">
      <failure>{&quot;message&quot;:&quot;&quot;,&quot;stack&quot;:&quot;Error: leak&quot;}</failure>
    </testcase>
  </testsuite>
</testsuites>