<?xml version='1.0' encoding='utf-8'?>
<!DOCTYPE coverage SYSTEM 'https://github.com/cobertura/cobertura/blob/e5eea8679ebce047ec6ccdfdbf6cf2c14b376875/cobertura/src/site/htdocs/xml/coverage-04.dtd'>
<coverage line-rate="0.7692307692307693" branch-rate="0.75" lines-covered="10" lines-valid="13" branches-covered="6" branches-valid="8" complexity="0.0" timestamp="1797734080" version="gcovr 8.9">
  <sources>
    <source>/build</source>
  </sources>
  <packages>
    <package name="" line-rate="1.0" branch-rate="1.0" complexity="0.0">
      <classes>
        <class name="check_c" filename="check.c" line-rate="1.0" branch-rate="1.0" complexity="0.0">
          <methods>
            <method name="main" signature="" line-rate="1.0" branch-rate="1.0" complexity="0.0">
              <lines>
                <line number="2" hits="1" branch="false"/>
                <line number="3" hits="1" branch="false"/>
                <line number="4" hits="3" branch="true" condition-coverage="100% (2/2)">
                  <conditions>
                    <condition number="0" type="jump" coverage="100%"/>
                  </conditions>
                </line>
                <line number="5" hits="2" branch="false"/>
                <line number="6" hits="1" branch="false"/>
              </lines>
            </method>
          </methods>
          <lines>
            <line number="2" hits="1" branch="false"/>
            <line number="3" hits="1" branch="false"/>
            <line number="4" hits="3" branch="true" condition-coverage="100% (2/2)">
              <conditions>
                <condition number="0" type="jump" coverage="100%"/>
              </conditions>
            </line>
            <line number="5" hits="2" branch="false"/>
            <line number="6" hits="1" branch="false"/>
          </lines>
        </class>
      </classes>
    </package>
    <package name="src" line-rate="0.625" branch-rate="0.6666666666666666" complexity="0.0">
      <classes>
        <class name="trip_c" filename="src/trip.c" line-rate="0.625" branch-rate="0.6666666666666666" complexity="0.0">
          <methods>
            <method name="trip" signature="" line-rate="0.8333333333333334" branch-rate="0.6666666666666666" complexity="0.0">
              <lines>
                <line number="1" hits="2" branch="false"/>
                <line number="2" hits="2" branch="true" condition-coverage="50% (1/2)">
                  <conditions>
                    <condition number="0" type="jump" coverage="50%"/>
                  </conditions>
                </line>
                <line number="3" hits="0" branch="false"/>
                <line number="4" hits="2" branch="true" condition-coverage="75% (3/4)">
                  <conditions>
                    <condition number="0" type="jump" coverage="75%"/>
                  </conditions>
                </line>
                <line number="5" hits="1" branch="false"/>
                <line number="6" hits="1" branch="false"/>
              </lines>
            </method>
            <method name="reset" signature="" line-rate="0.0" branch-rate="1.0" complexity="0.0">
              <lines>
                <line number="9" hits="0" branch="false"/>
                <line number="10" hits="0" branch="false"/>
              </lines>
            </method>
          </methods>
          <lines>
            <line number="1" hits="2" branch="false"/>
            <line number="2" hits="2" branch="true" condition-coverage="50% (1/2)">
              <conditions>
                <condition number="0" type="jump" coverage="50%"/>
              </conditions>
            </line>
            <line number="3" hits="0" branch="false"/>
            <line number="4" hits="2" branch="true" condition-coverage="75% (3/4)">
              <conditions>
                <condition number="0" type="jump" coverage="75%"/>
              </conditions>
            </line>
            <line number="5" hits="1" branch="false"/>
            <line number="6" hits="1" branch="false"/>
            <line number="9" hits="0" branch="false"/>
            <line number="10" hits="0" branch="false"/>
          </lines>
        </class>
      </classes>
    </package>
  </packages>
</coverage>
