<?xml version="1.0" encoding="UTF-8" ?>
<testsuites name="vitest tests" tests="2" failures="0" errors="0" time="0.733">
    <testsuite name="rig.test.js" timestamp="2026-12-20T02:28:00.996Z" hostname="rig" tests="2" failures="0" errors="0" skipped="0" time="0.004366479">
        <testcase classname="rig.test.js" name="rig &gt; trips" time="0.000783841">
        </testcase>
        <testcase classname="rig.test.js" name="rig &gt; resets" time="0.001270933">
        </testcase>
    </testsuite>
</testsuites>
