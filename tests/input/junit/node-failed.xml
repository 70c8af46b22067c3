<?xml version="1.0" encoding="utf-8"?>
<testsuites>
	<testsuite name="rig" time="0.018969" disabled="0" errors="0" tests="3" failures="1" skipped="0" hostname="rig">
		<testcase name="trips" time="0.017062" classname="test"/>
		<testcase name="resets" time="0.000310" classname="test"/>
		<testcase name="latches" time="0.000304" classname="test" failure="stuck">
			<failure type="testCodeFailure" message="stuck">
[Error [ERR_TEST_FAILURE]: stuck] { code: 'ERR_TEST_FAILURE', failureType: 'testCodeFailure', cause: [Error: stuck] }
			</failure>
		</testcase>
	</testsuite>
	<!-- tests 3 -->
	<!-- suites 1 -->
	<!-- pass 2 -->
	<!-- fail 1 -->
	<!-- cancelled 0 -->
	<!-- skipped 0 -->
	<!-- todo 0 -->
	<!-- duration_ms 835.94742 -->
</testsuites>
