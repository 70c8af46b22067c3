<?xml version="1.0" encoding="utf-8"?>
<testsuites>
	<testsuite name="rig" time="0.002271" disabled="0" errors="0" tests="2" failures="0" skipped="0" hostname="rig">
		<testcase name="trips" time="0.000693" classname="test"/>
		<testcase name="resets" time="0.000106" classname="test"/>
	</testsuite>
	<!-- tests 2 -->
	<!-- suites 1 -->
	<!-- pass 2 -->
	<!-- fail 0 -->
	<!-- cancelled 0 -->
	<!-- skipped 0 -->
	<!-- todo 0 -->
	<!-- duration_ms 576.298103 -->
</testsuites>
