<?xml version="1.0" encoding="utf-8"?>
<testsuites>
	<testsuite name="rig" time="0.026353" disabled="0" errors="0" tests="3" failures="0" skipped="1" hostname="rig">
		<testcase name="trips" time="0.024934" classname="test"/>
		<testcase name="resets" time="0.000252" classname="test"/>
		<testcase name="latches" time="0.000092" classname="test">
			<skipped type="todo" message="true"/>
		</testcase>
	</testsuite>
	<!-- tests 3 -->
	<!-- suites 1 -->
	<!-- pass 2 -->
	<!-- fail 0 -->
	<!-- cancelled 0 -->
	<!-- skipped 0 -->
	<!-- todo 1 -->
	<!-- duration_ms 571.14594 -->
</testsuites>
