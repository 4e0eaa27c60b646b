<?xml version="1.0" encoding="UTF-8"?>
<ExceptionReport xmlns="http://www.opengis.net/ows/1.1" version="1.0.0">
  <Exception exceptionCode="{{ code }}" locator="{{ locator }}">
    <ExceptionText>{{ text }}</ExceptionText>
  </Exception>
</ExceptionReport>
